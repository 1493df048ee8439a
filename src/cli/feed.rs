//! Reading ahead on a thread of its own, by a bounded amount.
//!
//! Whatever has arrived is handed over at once, so a file gives full chunks and a slow pipe gets prompt answers. The
//! thread also lets a time limit end a read that blocks.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::time::{Duration, Instant};

use smallbase::io::Record;

use super::failure::{Failure, Outcome};
use super::input::{self, Entries, Entry};
use super::origins::Origins;

/// The images of points that a chunk holds, and that wait in the queue, apart from one last group.
const CHUNK_WEIGHT: usize = 1 << 22;

/// The weight of the smallest group, which makes 512 groups a chunk.
const LEAST_WEIGHT: usize = CHUNK_WEIGHT / 512;

/// The stack of a main thread, for each thread that can run the algorithms.
pub const STACK: usize = 8 << 20;

/// A group, with the further groups that the command takes.
pub struct Task {
    pub name: String,
    pub records: Outcome<(Record, Vec<Record>)>,
    pub origins: Origins,
    /// The share of the time limit that reading has used.
    pub spent: Duration,
}

impl Task {
    /// The task for the files of a group and of further groups, all of which count their points alike.
    fn new(name: String, parts: Outcome<(Vec<Record>, Vec<Vec<Record>>)>, spent: Duration) -> Self {
        let mut origins = Origins::default();
        let records = parts.and_then(|(mut parts, others)| {
            let (count, counts): (_, Vec<_>) = (parts.len(), others.iter().map(Vec::len).collect());
            parts.extend(others.into_iter().flatten());
            Record::align(&mut parts)?;
            let mut rest = parts.split_off(count).into_iter();
            let others: Vec<Vec<_>> = counts.into_iter().map(|count| rest.by_ref().take(count).collect()).collect();
            origins = Origins::of(&parts, &others);
            Ok((input::join(parts), others.into_iter().map(input::join).collect()))
        });
        Self { name, records, origins, spent }
    }

    fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.iter().flat_map(|(first, others)| std::iter::once(first).chain(others))
    }

    fn weight(&self) -> usize {
        let weight = |record: &Record| record.degree.saturating_mul(record.generators.len().max(1));
        self.records().map(weight).fold(self.name.len(), usize::saturating_add).clamp(LEAST_WEIGHT, CHUNK_WEIGHT)
    }

    pub fn degree(&self) -> usize {
        self.records().map(|record| record.degree).max().unwrap_or(0)
    }
}

/// The second or the third groups, one for each first group.
struct Partners {
    ordinal: &'static str,
    entries: Entries,
    count: usize,
    /// The first of them, for as long as it may be the only one.
    only: Option<Entry>,
}

impl Partners {
    fn next(&mut self) -> Outcome<Vec<Record>> {
        if let Some(entry) = self.entries.next() {
            self.count += 1;
            self.only = (self.count == 1).then(|| entry.clone());
            return entry.parts;
        }
        let missing = || Err(Failure::bad_call(format!("the {} input ends after {} groups", self.ordinal, self.count)));
        self.only.clone().map_or_else(missing, |entry| entry.parts)
    }
}

pub struct Feed {
    tasks: Receiver<Outcome<Task>>,
    taken: Sender<usize>,
    peeked: Option<Outcome<Task>>,
    /// The limit on the wait for the first group. Later ones may come as slowly as their producer likes.
    patience: Option<Duration>,
}

impl Feed {
    pub fn start(first: Entries, others: Vec<Entries>, time_limit: Option<Duration>) -> Outcome<Self> {
        let (feed, supply) = Self::with_supply(first, others, time_limit);
        supply.spawn().map(|()| feed)
    }

    /// For inputs that cannot block, with no time limit. The pool reads the first group, so that the memory of its text serves the
    /// computation next. A thread starts only where a second group follows, or the first fills the queue.
    pub fn from_disk(first: Entries, others: Vec<Entries>) -> Outcome<Self> {
        let (feed, mut supply) = Self::with_supply(first, others, None);
        if rayon::scope(|_| supply.send_next() && (supply.is_full() || supply.send_next())) {
            supply.spawn()?;
        }
        Ok(feed)
    }

    fn with_supply(first: Entries, others: Vec<Entries>, patience: Option<Duration>) -> (Self, Supply) {
        let ((sender, tasks), (taken, receipts)) = (mpsc::channel(), mpsc::channel());
        let partners = |(entries, ordinal)| Partners { ordinal, entries, count: 0, only: None };
        let others = others.into_iter().zip(["second", "third"]).map(partners).collect();
        let supply = Supply { first, others, tasks: sender, receipts, started: Some(Instant::now()), queued: 0 };
        (Self { tasks, taken, peeked: None, patience }, supply)
    }

    /// Waits for one task, and adds those that have arrived since. Empty at the end of the input.
    pub fn chunk(&mut self, label: &str) -> Outcome<Vec<Task>> {
        let first = match (self.peeked.take(), self.patience.take()) {
            (Some(task), _) => Some(task),
            (None, None) => self.tasks.recv().ok(),
            (None, Some(limit)) => match self.tasks.recv_timeout(limit) {
                Err(RecvTimeoutError::Timeout) => {
                    // The reader may never return, so the input ends here.
                    self.tasks = mpsc::channel().1;
                    let records = Err(Failure::out_of_time(limit, "reading the input"));
                    Some(Ok(Task::new(label.into(), records, limit)))
                }
                task => task.ok(),
            },
        };
        let mut chunk: Vec<Task> = first.transpose()?.into_iter().collect();
        let mut weight: usize = chunk.iter().map(Task::weight).sum();
        while weight < CHUNK_WEIGHT && self.peeked.is_none() {
            match self.tasks.try_recv() {
                Ok(Ok(task)) => {
                    weight += task.weight();
                    chunk.push(task);
                }
                Ok(failure) => self.peeked = Some(failure),
                Err(_) => break,
            }
        }
        // A reader that has ended needs no receipt.
        let _ = self.taken.send(weight);
        Ok(chunk)
    }

    /// Whether the input is already known to hold nothing more.
    pub fn has_ended(&mut self) -> bool {
        if self.peeked.is_some() {
            return false;
        }
        let next = self.tasks.try_recv();
        let ended = matches!(next, Err(TryRecvError::Disconnected));
        self.peeked = next.ok();
        ended
    }
}

/// The reading end of a feed.
struct Supply {
    first: Entries,
    others: Vec<Partners>,
    tasks: Sender<Outcome<Task>>,
    receipts: Receiver<usize>,
    /// When the reading began, until the first task has been sent.
    started: Option<Instant>,
    /// The weight of the tasks that have no receipt.
    queued: usize,
}

impl Supply {
    fn spawn(mut self) -> Outcome {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || while self.send_next() {});
        thread.map(drop).map_err(|error| Failure::limit(format!("cannot start a thread: {error}")))
    }

    fn is_full(&self) -> bool {
        self.queued >= CHUNK_WEIGHT
    }

    /// Waits for room, and sends one task. `false` at the end of the input, or where no one takes it.
    fn send_next(&mut self) -> bool {
        while self.is_full() {
            let Ok(weight) = self.receipts.recv() else { return false };
            self.queued = self.queued.saturating_sub(weight);
        }
        let Some(Entry { name, parts }) = self.first.next() else {
            if let Some(ordinal) = self.others.iter_mut().find_map(|own| own.entries.next().map(|_| own.ordinal)) {
                let message = format!("the {ordinal} input holds more groups than the first");
                let _ = self.tasks.send(Err(Failure::bad_call(message)));
            }
            return false;
        };
        // Each input advances, even where another fails.
        let partners: Vec<_> = self.others.iter_mut().map(Partners::next).collect();
        let parts = parts.and_then(|parts| Ok((parts, partners.into_iter().collect::<Outcome<_>>()?)));
        let task = Task::new(name, parts, self.started.take().map_or(Duration::ZERO, |time| time.elapsed()));
        self.queued += task.weight();
        self.tasks.send(Ok(task)).is_ok()
    }
}
