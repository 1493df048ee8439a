//! Standard output, messages, and the progress bar that must keep out of their way.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use smallbase::{Options, Progress};

use super::failure::{Failure, Outcome};

/// A run that ends sooner shows no bar.
const QUIET: Duration = Duration::from_millis(300);

/// A shorter call of the library is not shown, so that the quick ones inside a long run do not hide its bar.
const BRIEF: Duration = Duration::from_millis(50);

pub struct Console {
    /// `None` off a terminal.
    bar: Option<Arc<Bar>>,
}

struct Bar {
    started: Instant,
    shown: OnceLock<ProgressBar>,
}

impl Bar {
    fn show(&self, message: impl Into<std::borrow::Cow<'static, str>>, steps: Option<(u64, u64)>) {
        if self.started.elapsed() < QUIET {
            return;
        }
        let bar = self.shown.get_or_init(|| ProgressBar::no_length().with_elapsed(self.started.elapsed()));
        let template = match steps {
            Some(_) => "{spinner} {elapsed} {msg} {bar:30} {pos}/{len}",
            None => "{spinner} {elapsed} {msg}",
        };
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()));
        let (done, total) = steps.unwrap_or_default();
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
        bar.set_message(message);
    }
}

impl Console {
    pub fn new() -> Self {
        let bar = || Arc::new(Bar { started: Instant::now(), shown: OnceLock::new() });
        Self { bar: io::stderr().is_terminal().then(bar) }
    }

    /// The options, reporting their progress to the bar.
    pub fn watching(&self, options: Options) -> Options {
        let Some(bar) = self.bar.clone() else { return options };
        options.on_progress(move |progress: &Progress| {
            if progress.elapsed >= BRIEF {
                bar.show(progress.phase, progress.steps);
            }
        })
    }

    pub fn groups_done(&self, count: usize) {
        if let Some(bar) = &self.bar {
            bar.show(format!("{count} groups done"), None);
        }
    }

    fn shown(&self) -> Option<&ProgressBar> {
        self.bar.as_ref()?.shown.get()
    }

    fn beside_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.shown() {
            Some(bar) if !bar.is_finished() => bar.suspend(write),
            _ => write(),
        }
    }

    /// Writes to standard output at once. `false` where no one reads it any more, which is no error.
    pub fn print(&self, text: &[u8]) -> Outcome<bool> {
        let mut stdout = io::stdout().lock();
        match self.beside_bar(|| stdout.write_all(text).and_then(|()| stdout.flush())) {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(Failure::io("standard output", error)),
        }
    }

    pub fn complain(&self, message: &str) {
        // Where messages cannot be written, the exit status is all that is left.
        let _ = self.beside_bar(|| io::stderr().write_all(format!("smallbase: {message}\n").as_bytes()));
    }

    pub fn finish(&self) {
        self.shown().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
