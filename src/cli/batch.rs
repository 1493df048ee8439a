//! Answering the groups of an input in order, small ones side by side.

use std::path::PathBuf;

use rayon::prelude::*;
use smallbase::io::Format;

use super::console::Console;
use super::failure::{Failure, Outcome};
use super::feed::{Feed, Task};
use super::input::{self, Source};
use super::job::{Job, Reply, Request};
use super::options::{Call, Reading, SubgroupCall};
use super::output::Output;
use super::{report, text};

/// From this degree on, a group keeps the threads busy by itself.
const LARGE_DEGREE: usize = 20_000;

/// Fills in the report on one group.
pub type Answer<'a> = &'a (dyn Fn(&mut Job) -> Outcome + Sync);

pub struct Batch<'a> {
    call: Call,
    /// The files of the second group, and of the third.
    others: Vec<Vec<PathBuf>>,
    generators: bool,
    output: Option<(PathBuf, Option<Format>)>,
    side_by_side: bool,
    console: &'a Console,
}

impl<'a> Batch<'a> {
    pub fn new(call: Call, console: &'a Console) -> Self {
        Self { call, others: Vec::new(), generators: false, output: None, side_by_side: true, console }
    }

    pub fn for_subgroups(call: SubgroupCall, console: &'a Console) -> Self {
        let SubgroupCall { generators, output, format, call } = call;
        Self { generators, output: output.map(|path| (path, format)), ..Self::new(call, console) }
    }

    /// With one more group, unless it has no files.
    pub fn paired_with(mut self, files: Vec<PathBuf>) -> Self {
        self.others.extend((!files.is_empty()).then_some(files));
        self
    }

    /// For a question that uses all threads even on a small group.
    pub fn one_at_a_time(self) -> Self {
        Self { side_by_side: false, ..self }
    }

    /// The sources of the first and of the further groups.
    fn sources(&self) -> Outcome<(Vec<Source>, Vec<Vec<Source>>)> {
        let resolve =
            |arguments: &[PathBuf]| arguments.iter().map(|path| Source::of(path)).collect::<Outcome<Vec<_>>>();
        let first = resolve(&self.call.groups)?;
        let others = self.others.iter().map(|files| resolve(files)).collect::<Outcome<Vec<_>>>()?;
        let all = || first.iter().chain(others.iter().flatten());
        if all().filter(|source| **source == Source::Stdin).count() > 1 {
            return Err(Failure::bad_call("standard input can be read only once"));
        }
        let Reading { input_format, pick, first_point } = &self.call.reading;
        let is_name = |source: &Source| matches!(source, Source::Name(_));
        if (input_format.is_some() || first_point.is_some()) && all().all(is_name) {
            let option = if input_format.is_some() { "--input-format" } else { "--first-point" };
            return Err(Failure::bad_call(format!("{option} is for files, and every group here is a name")));
        }
        if pick.is_some() && first.iter().all(is_name) {
            return Err(Failure::bad_call("--pick is for files, and the group here is a name"));
        }
        Ok((first, others))
    }

    /// Answers every group, and returns the exit status of the first that fails, or 0.
    pub fn run(self, answer: Answer) -> Outcome<u8> {
        let (first, others) = self.sources()?;
        let (call, console) = (self.call, self.console);
        let output = self.output.map(|(path, format)| Output::new(path, format)).transpose()?;
        let settings = call.certainty.settle(&call.limits)?;
        let label = input::label(&first);
        let unpicked = Reading { pick: None, ..call.reading.clone() };
        let may_block = first.iter().chain(others.iter().flatten()).any(Source::may_block);
        let first = input::entries(first, &call.reading, &settings);
        let others = others.into_iter().map(|sources| input::entries(sources, &unpicked, &settings)).collect();
        let mut feed = match settings.time_limit {
            None if !may_block => Feed::from_disk(first, others),
            time_limit => Feed::start(first, others, time_limit),
        }?;
        let request = Request {
            settings,
            order: call.order,
            first_point: call.reading.first_point,
            json: call.json,
            stats: call.stats,
            generators: self.generators,
            record: output.is_some(),
        };
        let mut printer =
            Printer { console, json: call.json, output, text: Vec::new(), count: 0, status: 0, open: true };
        let is_small = |task: &Task| self.side_by_side && task.degree() < LARGE_DEGREE;
        loop {
            let chunk = feed.chunk(&label)?;
            for run in chunk.chunk_by(|a, b| is_small(a) && is_small(b)) {
                if let [task] = run {
                    let options = console.watching(request.settings.options.clone());
                    // On a thread of the pool, which then takes part in each parallel step instead of sleeping.
                    let (reply, job) = rayon::scope(|_| request.answer(task, options, answer));
                    printer.add(task, reply)?;
                    if feed.has_ended() && chunk.len() == 1 {
                        // The system frees a huge chain faster than its destructors do.
                        std::mem::forget(job);
                        std::mem::forget(chunk);
                        return printer.finish();
                    }
                } else {
                    for (task, reply) in run.iter().zip(side_by_side(run, &request, answer)) {
                        printer.add(task, reply)?;
                    }
                    console.groups_done(printer.count);
                }
                if !printer.flush()? {
                    return Ok(printer.status);
                }
            }
            if chunk.is_empty() {
                return printer.finish();
            }
        }
    }
}

/// The threads divide the memory. A group that needs more than its share runs again alone.
fn side_by_side(tasks: &[Task], request: &Request, answer: Answer) -> Vec<Outcome<Reply>> {
    let settings = &request.settings;
    let run = |task, bytes| request.answer(task, settings.options.clone().memory_limit(bytes), answer).0;
    let share = settings.memory_limit / rayon::current_num_threads() as u64;
    let mut replies: Vec<_> = tasks.par_iter().with_max_len(1).map(|task| run(task, share)).collect();
    for (task, reply) in tasks.iter().zip(&mut replies) {
        if share < settings.memory_limit && reply.as_ref().is_err_and(Failure::is_out_of_memory) {
            *reply = run(task, settings.memory_limit);
        }
    }
    replies
}

/// Where replies go, in the order of the input.
struct Printer<'a> {
    console: &'a Console,
    json: bool,
    output: Option<Output>,
    /// What waits for the next flush.
    text: Vec<u8>,
    count: usize,
    status: u8,
    /// Whether anyone still reads standard output.
    open: bool,
}

impl Printer<'_> {
    fn add(&mut self, task: &Task, reply: Outcome<Reply>) -> Outcome {
        let (text, record) = match reply {
            Ok(reply) => (reply.text, reply.record.map(Ok)),
            Err(failure) => {
                self.flush()?;
                let located = failure.message.strip_prefix(&task.name).is_some_and(|rest| rest.starts_with(':'));
                let prefix = if located { String::new() } else { format!("{}: ", task.name) };
                self.console.complain(&text::printable(&(prefix + &failure.message)));
                self.status = if self.status == 0 { failure.status } else { self.status };
                let line = report::failure(&task.name, &failure.message);
                (if self.json { line.clone() } else { String::new() }, Some(Err(line)))
            }
        };
        if let (Some(output), Some(record)) = (&mut self.output, record) {
            output.add(record)?;
        }
        if !self.json && self.count > 0 && !text.is_empty() {
            self.text.push(b'\n');
        }
        match self.text.is_empty() {
            true => self.text = text.into_bytes(),
            false => self.text.extend_from_slice(text.as_bytes()),
        }
        self.count += 1;
        Ok(())
    }

    /// Prints what waits. `false` where no one is left to use further answers.
    fn flush(&mut self) -> Outcome<bool> {
        self.open = self.open && self.console.print(&self.text)?;
        self.text.clear();
        Ok(self.open || self.output.as_ref().is_some_and(Output::is_open))
    }

    fn finish(mut self) -> Outcome<u8> {
        self.flush()?;
        self.output.map(Output::finish).transpose()?;
        Ok(self.status)
    }
}
