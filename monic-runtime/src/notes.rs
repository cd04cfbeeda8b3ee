//! What a holder keeps beside a monitor's state.

/// What is kept beside a monitor's state. `()` is nothing.
pub trait Notes: Clone {
    /// The notes before any step.
    const EMPTY: Self;

    /// Notes that this is a pool's object number `serial`, if the order of objects is kept.
    #[inline(always)]
    fn set_serial(&mut self, _serial: u64) {}

    /// What [`Self::set_serial`] noted, or zero.
    #[inline(always)]
    fn serial(&self) -> u64 {
        0
    }

    /// The object's place in one of a pool's queues of deadlines, if it is in that one.
    #[inline(always)]
    fn ticket(&self, _queue: usize) -> Option<Ticket> {
        None
    }

    /// Sets that place. A pool whose monitor has deadlines needs notes that keep it.
    fn set_ticket(&mut self, _queue: usize, _ticket: Ticket) {
        unreachable!("these notes have no room for a deadline")
    }
}

impl Notes for () {
    const EMPTY: Self = ();
}

/// A deadline's place in its queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ticket {
    pub(crate) due: u64,
    pub(crate) node: u32,
}

impl Ticket {
    /// No place. No deadline is that late.
    pub(crate) const NONE: Self = Self { due: u64::MAX, node: 0 };
}

/// Room for a ticket per obligation.
pub trait Tickets: Clone + AsRef<[Ticket]> {
    /// With no ticket.
    const NONE: Self;

    /// The room for one of them.
    fn room(&mut self, queue: usize) -> &mut Ticket;
}

impl Tickets for NoTickets {
    const NONE: Self = Self;

    fn room(&mut self, _: usize) -> &mut Ticket {
        unreachable!("these notes have no room for a deadline")
    }
}

/// Unlike an empty array, it does not raise the alignment of an object.
#[derive(Clone, Copy)]
pub struct NoTickets;

impl AsRef<[Ticket]> for NoTickets {
    fn as_ref(&self) -> &[Ticket] {
        &[]
    }
}

impl<const QUEUES: usize> Tickets for [Ticket; QUEUES] {
    const NONE: Self = [Ticket::NONE; QUEUES];

    #[inline(always)]
    fn room(&mut self, queue: usize) -> &mut Ticket {
        &mut self[queue]
    }
}

/// For obligations that are counted at run time.
#[cfg(feature = "alloc")]
impl Tickets for alloc::vec::Vec<Ticket> {
    const NONE: Self = Self::new();

    fn room(&mut self, queue: usize) -> &mut Ticket {
        if self.len() <= queue {
            self.resize(queue + 1, Ticket::NONE);
        }
        &mut self[queue]
    }
}

/// The notes of a pool's object: the history `H`; its place in the order of creation, by which
/// `finish` reports, in `SERIAL` bytes; and its tickets.
#[derive(Clone, Copy)]
pub struct Filed<H, const SERIAL: usize, T> {
    pub(crate) history: H,
    serial: [u8; SERIAL],
    tickets: T,
}

/// Six bytes last for ever, and fit in the padding beside a `u64` key and a small state.
pub type Numbered<H, T = NoTickets> = Filed<H, 6, T>;

impl<H: Notes, const SERIAL: usize, T: Tickets> Notes for Filed<H, SERIAL, T> {
    const EMPTY: Self = Self { history: H::EMPTY, serial: [0; SERIAL], tickets: T::NONE };

    #[inline(always)]
    fn set_serial(&mut self, serial: u64) {
        self.serial.copy_from_slice(&serial.to_le_bytes()[..SERIAL]);
    }

    #[inline(always)]
    fn serial(&self) -> u64 {
        let mut bytes = [0; 8];
        bytes[..SERIAL].copy_from_slice(&self.serial);
        u64::from_le_bytes(bytes)
    }

    #[inline(always)]
    fn ticket(&self, queue: usize) -> Option<Ticket> {
        let ticket = *self.tickets.as_ref().get(queue)?;
        if ticket.due == Ticket::NONE.due { None } else { Some(ticket) }
    }

    #[inline(always)]
    fn set_ticket(&mut self, queue: usize, ticket: Ticket) {
        *self.tickets.room(queue) = ticket;
    }
}
