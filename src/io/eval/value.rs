//! The values of expressions.
//!
//! Names share a list as they do in GAP and Python, so a change through one name shows through all. A list that
//! unevaluated code may have changed is *spoiled*: it then holds only the reason. No unknown value is an alias of a
//! list that is not spoiled.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigInt;

use crate::io::Record;
use crate::io::scan::{Budget, Fault, OVERHEAD, Parsed};
use crate::{MAX_DEGREE, Perm};

/// The deepest nesting of brackets, and of lists. It bounds the stack that evaluation takes.
pub const MAX_NESTING: usize = 64;

/// A value. A clone is O(1).
#[derive(Clone)]
pub enum Value {
    Integer(i64),
    /// An integer outside the range of `i64`.
    Big(Rc<BigInt>),
    /// `(2)`: an integer wherever one may stand, and otherwise a cycle of one point.
    Bracketed(u32),
    Perm(Perm),
    List(Rc<List>),
    Group(Rc<Record>),
    /// The symmetric or alternating group on ascending points from 1. It gets generators only if they are asked for.
    Natural {
        points: Rc<Vec<u32>>,
        alternating: bool,
    },
    /// The string whose opening quote is at this offset.
    Text(usize),
    /// Another name for a function of the language.
    Builtin(Rc<String>),
    /// What has no bearing on a group, such as `true`.
    Other,
    /// What a name or a field holds after code that was not evaluated. No expression gives it.
    Unknown(Rc<Fault>),
}

/// A value and the offset of its expression.
pub type Located = (Value, usize);

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Sequence,
    /// A sequence that cannot be changed.
    Tuple,
    /// Members in no order.
    Set,
    /// Members with names.
    Record,
}

/// A list, which is deeper than every list in it.
pub struct List {
    pub shape: Shape,
    /// The offset at which it is written.
    pub at: usize,
    items: RefCell<Items>,
    depth: Cell<usize>,
    /// Whether a member may be a list that is not spoiled.
    nested: Cell<bool>,
    /// The number of members that are permutations.
    perms: Cell<usize>,
    keys: RefCell<BTreeMap<String, usize>>,
}

enum Items {
    /// Integers that may be points. The empty list is of this kind.
    Points(Vec<u32>),
    Values(Vec<Located>),
    Spoiled(Rc<Fault>),
}

impl Value {
    pub fn group(generators: Vec<Perm>, degree: usize) -> Self {
        Self::Group(Rc::new(Record::new(generators).widened(degree)))
    }

    /// The list of these points, which count as held.
    pub fn points(shape: Shape, points: Vec<u32>, at: usize) -> Self {
        let (items, depth) = (RefCell::new(Items::Points(points)), Cell::new(1));
        let (nested, perms, keys) = Default::default();
        Self::List(Rc::new(List { shape, at, items, depth, nested, perms, keys }))
    }

    /// The list of these members.
    pub fn list(
        budget: &mut Budget,
        shape: Shape,
        members: impl IntoIterator<Item = Located>,
        at: usize,
    ) -> Parsed<Self> {
        budget.hold(2 * OVERHEAD)?;
        let list = Self::points(shape, Vec::new(), at);
        members.into_iter().try_for_each(|member| list.push(budget, member))?;
        Ok(list)
    }

    pub fn as_integer(&self) -> Option<i64> {
        match *self {
            Self::Integer(value) => Some(value),
            Self::Bracketed(value) => Some(value.into()),
            _ => None,
        }
    }

    pub fn as_point(&self) -> Option<u32> {
        self.as_integer().filter(|point| (0..=MAX_DEGREE as i64).contains(point)).map(|point| point as u32)
    }

    pub fn shape(&self) -> Option<Shape> {
        if let Self::List(list) = self { Some(list.shape) } else { None }
    }

    /// The degree of a group.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Group(record) => Some(record.degree),
            Self::Natural { points, .. } => Some(points.last().map_or(0, |&last| last as usize)),
            _ => None,
        }
    }

    /// The number of members of a list that is not spoiled.
    pub fn length(&self) -> Option<usize> {
        let Self::List(list) = self else { return None };
        match &*list.items.borrow() {
            Items::Points(points) => Some(points.len()),
            Items::Values(values) => Some(values.len()),
            Items::Spoiled(_) => None,
        }
    }

    /// Whether this is a list of points, which may be empty.
    pub fn is_points(&self) -> bool {
        let Self::List(list) = self else { return false };
        list.shape != Shape::Record && matches!(*list.items.borrow(), Items::Points(_))
    }

    /// Whether this is a list of one or more permutations and nothing else.
    pub fn is_perms(&self) -> bool {
        let Self::List(list) = self else { return false };
        list.shape != Shape::Record && list.perms.get() > 0 && Some(list.perms.get()) == self.length()
    }

    /// Whether another name or list holds this list too.
    pub fn is_shared(&self) -> bool {
        matches!(self, Self::List(list) if Rc::strong_count(list) > 1)
    }

    /// The value, or why it is not known.
    pub fn known(&self) -> Parsed<&Self> {
        match self {
            Self::Unknown(fault) => Err(Box::new(Fault::clone(fault))),
            Self::List(list) => match &*list.items.borrow() {
                Items::Spoiled(fault) => Err(Box::new(Fault::clone(fault))),
                _ => Ok(self),
            },
            _ => Ok(self),
        }
    }

    /// Whether this is unknown, or may have an unknown field somewhere in it.
    pub fn may_hold_unknown(&self) -> bool {
        self.known().is_err() || matches!(self, Self::List(list) if list.shape == Shape::Record || list.depth.get() > 1)
    }

    /// The fault of finding this value, written at `at`, in place of `what`.
    pub fn mismatch(&self, what: &str, at: usize) -> Box<Fault> {
        let found = match self.known() {
            Err(fault) => return fault,
            Ok(Self::Integer(value)) => &format!("the integer {value}"),
            Ok(Self::Big(_) | Self::Bracketed(_)) => "an integer",
            Ok(Self::Perm(_)) => "a permutation",
            Ok(Self::List(_)) if self.is_points() => "a list of integers",
            Ok(Self::List(_)) if self.is_perms() => "a list of permutations",
            Ok(Self::List(_)) => "another kind of list",
            Ok(Self::Group(_) | Self::Natural { .. }) => "a group",
            Ok(Self::Text(_)) => "a string",
            Ok(_) => "another kind of value",
        };
        Fault::syntax(at, format!("expected {what}, got {found}"))
    }

    /// The member of a list with this index from 0.
    pub fn member(&self, index: usize) -> Option<Located> {
        let Self::List(list) = self else { return None };
        match &*list.items.borrow() {
            Items::Points(points) => points.get(index).map(|&point| (Self::Integer(point.into()), list.at)),
            Items::Values(values) => values.get(index).cloned(),
            Items::Spoiled(_) => None,
        }
    }

    /// The members of a list other than a record. The list is written at `at` in place of `what`.
    pub fn members(&self, what: &str, at: usize) -> Parsed<impl Iterator<Item = Located> + '_> {
        let length = self.length().filter(|_| self.shape() != Some(Shape::Record));
        Ok((0..length.ok_or_else(|| self.mismatch(what, at))?).filter_map(|index| self.member(index)))
    }

    /// The points of a sequence for the caller to change, and their offset. They are copied only if they are shared.
    pub fn into_points(self, budget: &mut Budget, at: usize) -> Parsed<(Vec<u32>, usize)> {
        if let Self::List(list) = &self
            && matches!(list.shape, Shape::Sequence | Shape::Tuple)
            && let Items::Points(points) = &mut *list.items.borrow_mut()
        {
            if Rc::strong_count(list) == 1 {
                return Ok((std::mem::take(points), list.at));
            }
            let mut copy = budget.list(points.len())?;
            copy.extend_from_slice(points);
            return Ok((copy, list.at));
        }
        Err(self.mismatch("a list of points", at))
    }

    /// Appends to a list. Only a list that nothing else holds may grow deeper, so none comes to hold itself.
    pub fn push(&self, budget: &mut Budget, member: Located) -> Parsed<()> {
        let Self::List(list) = self.known()? else { return Err(self.mismatch("a list", member.1)) };
        if let Self::List(inner) = &member.0 {
            let depth = list.depth.get().max(inner.depth.get() + 1);
            if depth > MAX_NESTING {
                return Err(Fault::too_large(member.1, format!("lists nest deeper than the limit of {MAX_NESTING}")));
            }
            if depth > list.depth.get() && self.is_shared() {
                return Err(Fault::unknown(member.1, "expected a permutation or a point to add, got a list"));
            }
            list.depth.set(depth);
            list.nested.set(true);
        }
        list.perms.set(list.perms.get() + usize::from(matches!(member.0, Self::Perm(_))));
        let items = &mut *list.items.borrow_mut();
        if let Items::Points(points) = items {
            if let (Self::Integer(_), Some(point), false) =
                (&member.0, member.0.as_point(), list.shape == Shape::Record)
            {
                return budget.append(points, point);
            }
            let mut values = budget.list(points.len())?;
            values.extend(points.iter().map(|&point| (Self::Integer(point.into()), list.at)));
            *items = Items::Values(values);
        }
        if let Items::Values(values) = items { budget.append(values, member) } else { Ok(()) }
    }

    /// The field of a record, which may be unknown.
    pub fn field(&self, key: &str) -> Option<Self> {
        let Self::List(list) = self else { return None };
        self.member(*list.keys.borrow().get(key)?).map(|(value, _)| value)
    }

    /// The names of a record's fields, in the order in which they were last set.
    pub fn keys(&self) -> Vec<String> {
        let Self::List(list) = self else { return Vec::new() };
        let keys = list.keys.borrow();
        let by_index: BTreeMap<_, _> = keys.iter().map(|(key, index)| (index, key)).collect();
        by_index.into_values().cloned().collect()
    }

    pub fn set_field(&self, budget: &mut Budget, key: &str, value: Located) -> Parsed<()> {
        let (Self::List(list), Some(Shape::Record), Some(index)) = (self, self.shape(), self.length()) else {
            return Err(self.mismatch("a record", value.1));
        };
        budget.hold(OVERHEAD + key.len())?;
        self.push(budget, value)?;
        list.keys.borrow_mut().insert(key.into(), index);
        Ok(())
    }

    /// Spoils the lists in a list.
    pub fn spoil_members(&self, reason: &Rc<Fault>) {
        if let Self::List(list) = self
            && list.nested.replace(false)
            && let Items::Values(values) = &*list.items.borrow()
        {
            values.iter().for_each(|(member, _)| member.spoil(reason));
        }
    }

    /// Spoils a list that can be changed, and the lists in it.
    pub fn spoil(&self, reason: &Rc<Fault>) {
        self.spoil_members(reason);
        if let Self::List(list) = self
            && list.shape != Shape::Tuple
            && self.length().is_some()
        {
            list.items.replace(Items::Spoiled(Rc::clone(reason)));
        }
    }
}
