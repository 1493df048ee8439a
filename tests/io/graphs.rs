//! Graphs in DIMACS and in the six-bit formats.

use smallbase::{Error, Graph};

fn graph(vertices: usize, edges: &[(u32, u32)]) -> Graph {
    Graph::new(vertices, edges).unwrap()
}

#[test]
fn each_format_gives_its_graph() {
    let five = graph(5, &[(0, 2), (0, 4), (1, 3), (3, 4)]);
    let cases = [
        ("c a comment\np edge 5 4\ne 1 3\ne 5 1\nc another\n\ne 2 4\n e\t4 5 \n", five.clone()),
        ("p col 5 5\r\ne 1 3\r\ne 5 1\r\ne 2 4\r\ne 4 5\r\ne 3 1", five.clone()),
        ("DQc\n", five.clone()),
        (">>graph6<<DQc", five),
        ("p edge 0 0", graph(0, &[])),
        ("?", graph(0, &[])),
        ("p edge 2 1\nn 2 9\ne 2 2\nn 2 9\nn 1 0", graph(2, &[(1, 1)]).with_colors(vec![0, 9]).unwrap()),
        ("p edge 2 0\nn 2 0", graph(2, &[])),
        ("p arc 3 2\na 1 2\na 3 1", Graph::directed(3, &[(0, 1), (2, 0)]).unwrap()),
        ("&DI?AO?", Graph::directed(5, &[(0, 2), (0, 4), (3, 1), (3, 4)]).unwrap()),
        (":Fa@x^\n", graph(7, &[(0, 1), (0, 2), (1, 2), (5, 6)])),
        (":~~???~??", graph(63 << 12, &[])),
    ];
    for (text, expected) in cases {
        assert_eq!(Graph::parse(text), Ok(expected), "{text}");
    }
    // 63 vertices need the long form of their number, and the last of their 1953 bits is the last edge.
    assert_eq!(Graph::parse(&format!("~??~{}G", "?".repeat(325))), Ok(graph(63, &[(61, 62)])));
}

#[test]
fn text_that_is_wrong_or_cut_short_is_refused_with_its_place() {
    let cases = [
        ("", (1, 1), "no text"),
        ("e 1 2", (1, 1), "p edge"),
        ("c only a comment\n", (2, 1), "p edge"),
        ("p cnf 3 2", (1, 3), "`edge` or `arc`"),
        ("p edge 3", (1, 9), "number of edges"),
        ("p edge 3 2\ne 1 2\n", (3, 1), "edge 2 of 2"),
        ("p edge 3 18446744073709551615\n", (2, 1), "edge 1 of"),
        ("p edge 3 1\ne 1 2\ne 2 3", (3, 1), "no more than"),
        ("p edge 3 1\ne 1", (2, 4), "a vertex from 1 to 3"),
        ("p edge 3 1\ne 0 1", (2, 3), "a vertex from 1 to 3"),
        ("p edge 3 1\ne 1 4", (2, 5), "a vertex from 1 to 3"),
        ("p edge 3 1\ne 1 2 7", (2, 7), "the end of the line"),
        ("p edge 3 1\na 1 2", (2, 1), "`e U V`"),
        ("p edge 3 0\nn 1 1\nn 1 2", (3, 5), "has already"),
        ("p edge 3 0\nn 1 -1", (2, 5), "a colour"),
        ("DQ", (1, 3), "expected 2 characters"),
        ("DQcc", (1, 4), "expected 2 characters"),
        ("DQd", (1, 3), "zeros"),
        ("D1c", (1, 2), "a character of graph6"),
        ("DQc\nDQc\n", (2, 1), "one graph"),
        ("~?", (1, 3), "number of vertices"),
        ("~~?@????", (1, 9), "characters"),
        (":~?@??", (1, 7), "the rest of an edge"),
        (":D~~", (1, 3), "one of 5 vertices"),
    ];
    for (text, place, message) in cases {
        match Graph::parse(text) {
            Err(Error::Parse { line, column, cause, .. }) if cause.contains(message) => {
                assert_eq!((line, column), place, "{text}")
            }
            other => panic!("expected `{message}` for {text:?}, got {other:?}"),
        }
    }
    for text in ["p edge 99999999999 0", "~~~~~~~~"] {
        assert!(matches!(Graph::parse(text), Err(Error::TooLarge(_))), "{text}");
    }
}

#[test]
fn a_graph_in_code_is_checked() {
    assert!(matches!(Graph::new(2, &[(0, 2)]), Err(Error::InvalidArgument(_))));
    assert!(matches!(Graph::directed(usize::MAX, &[]), Err(Error::TooLarge(_))));
    assert!(matches!(graph(2, &[]).with_colors(vec![1]), Err(Error::InvalidArgument(_))));
    assert_eq!(graph(2, &[(1, 0), (0, 1), (1, 1)]).arcs(), [(0, 1), (1, 0), (1, 1)]);
}
