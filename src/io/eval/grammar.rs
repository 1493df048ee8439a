//! What has to be known of a language to pass over its statements without evaluating them.

/// The signs and words of a language. Each list holds words separated by spaces.
pub struct Grammar {
    /// The sign of an assignment. With `:=` a statement ends at `;`, and with `=` also at the end of its line.
    pub assign: &'static str,
    /// Whether a list that is handed to a function or a second name can be changed there.
    pub shares_lists: bool,
    /// Words that open a block, words that open the body of a function, and words that close either.
    pub blocks: &'static str,
    pub functions: &'static str,
    pub ends: &'static str,
    /// Words after which names are assigned or removed without the sign, such as `for`.
    pub binders: &'static str,
    /// Functions that assign or remove the names among their arguments.
    pub setters: &'static str,
    /// What runs code that is not in the text.
    pub loaders: &'static str,
    /// What gives a group of its own, as opposed to one that answers a question about another.
    pub builders: &'static str,
    /// Functions that give no group and neither change nor keep their arguments. So do `Is…` and `is_…`.
    pub queries: &'static str,
    /// Functions that leave a list that is their first argument as it is, but may keep or change the lists in it.
    pub copiers: &'static str,
}

/// Whether a list of words holds this one.
pub fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

impl Grammar {
    pub fn ends_at_line_end(&self) -> bool {
        self.assign == "="
    }

    pub fn is_query(&self, name: &str) -> bool {
        let asks = name.strip_prefix("Is").is_some_and(|rest| rest.starts_with(char::is_uppercase));
        asks || name.starts_with("is_") || among(self.queries, name)
    }
}
