//! Holding back Ctrl-C and its kin during a step that would leave a temporary file if it were cut short.

/// Runs the last step of the process. A signal that comes meanwhile takes effect after it.
#[cfg(unix)]
pub fn held_during<T>(step: impl FnOnce() -> T) -> T {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGHUP]) else { return step() };
    let result = step();
    // A hangup is dropped: the process is about to end, and under `nohup` it must end well.
    if let Some(signal) = signals.pending().find(|&signal| signal != SIGHUP) {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    result
}

#[cfg(not(unix))]
pub fn held_during<T>(step: impl FnOnce() -> T) -> T {
    step()
}
