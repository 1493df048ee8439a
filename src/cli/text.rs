//! Keeping what an input names as mere text, on a terminal and in a spreadsheet.

/// Whether a terminal would obey the character: a control, a line break, or a change of the direction of writing.
fn is_obeyed(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text with each such character as an escape, such as `\u{1b}`.
pub fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, c| {
        if is_obeyed(c) {
            shown.extend(c.escape_default())
        } else {
            shown.push(c)
        }
        shown
    })
}

/// JSON of the same value, with escapes also for those of such characters that JSON allows in a string.
pub fn printable_json(json: Vec<u8>) -> String {
    let json = String::from_utf8(json).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    if json.is_ascii() && !json.contains('\x7F') {
        return json;
    }
    json.chars().fold(String::new(), |mut shown, c| {
        if c != '\n' && is_obeyed(c) {
            shown.push_str(&format!("\\u{:04x}", u32::from(c)))
        } else {
            shown.push(c)
        }
        shown
    })
}

/// The text as a field of CSV. A quote goes before whatever a spreadsheet would take for a formula.
pub fn cell(text: &str) -> String {
    let quote = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{quote}{}", printable(text))
}
