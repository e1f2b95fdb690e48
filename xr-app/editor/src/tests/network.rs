//! A network in memory, with delays and cuts. Every message crosses it as bytes.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use skein_share::{
    Endpoint, Invitation, Key, Link, LinkEvent, LinkFault, LinkId, Network, Outbox, ToGuest,
    ToHost, Wire,
};

type Events<Out, In> = Sender<(LinkId, LinkEvent<Out, In>)>;

#[derive(Clone, Default)]
pub struct Net(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    host: Option<([Key; 2], Events<ToGuest, ToHost>)>,
    /// In the order in which they first called.
    callers: Vec<Caller>,
    links: LinkId,
    ticks: u64,
}

type Wires = (LinkId, Events<ToGuest, ToHost>, OneWay<ToHost>, OneWay<ToGuest>);

struct Caller {
    key: Key,
    events: Events<ToHost, ToGuest>,
    wires: Option<Wires>,
    is_unplugged: bool,
    is_stalled: bool,
}

struct OneWay<M> {
    outbox: Outbox<M>,
    /// Each with the tick at which it arrives. `None` is the end of the link.
    underway: VecDeque<(u64, Option<Vec<u8>>)>,
}

impl<M: Wire> OneWay<M> {
    fn new() -> (Link<M>, Self) {
        let (link, outbox) = Link::new();
        (link, Self { outbox, underway: VecDeque::new() })
    }

    /// Says whether the link is still open.
    fn carry<Out>(&mut self, [now, due]: [u64; 2], id: LinkId, to: &Events<Out, M>) -> bool {
        let encode = |message: M| {
            let mut bytes = Vec::new();
            message.write(&mut bytes).map(|()| bytes).unwrap()
        };
        loop {
            match self.outbox.write_next(Duration::ZERO, encode) {
                Ok(bytes) => self.underway.push_back((due, Some(bytes))),
                Err(mpsc::RecvTimeoutError::Timeout) => break,
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    break self.underway.push_back((due, None));
                }
            }
        }
        while let Some((_, bytes)) = self.underway.pop_front_if(|it| it.0 <= now) {
            let Some(bytes) = bytes else { return false };
            _ = to.send((id, LinkEvent::Message(M::read(&bytes).unwrap())));
        }
        true
    }
}

impl Caller {
    fn cut(&mut self) {
        if let Some((id, host, ..)) = self.wires.take() {
            _ = (
                host.send((id, LinkEvent::Closed(None))),
                self.events.send((id, LinkEvent::Closed(None))),
            );
        }
    }
}

impl Net {
    /// Lets one tick pass. `delay` gives each wire's, in ticks.
    pub fn tick(&self, mut delay: impl FnMut() -> u64) {
        let State { host, callers, links, ticks } = &mut *self.0.lock().unwrap();
        *ticks += 1;
        for caller in callers.iter_mut().filter(|it| !it.is_unplugged && !it.is_stalled) {
            if let Some((id, to_host, up, down)) = &mut caller.wires {
                let is_up = up.carry([*ticks, *ticks + delay()], *id, to_host);
                if !(is_up && down.carry([*ticks, *ticks + delay()], *id, &caller.events)) {
                    caller.cut();
                }
            } else if let Some((keys, to_host)) = host {
                let ((up, from_guest), (down, from_host)) = (OneWay::new(), OneWay::new());
                *links += 1;
                if !keys.contains(&caller.key) {
                    _ = caller.events.send((0, LinkEvent::Closed(Some(LinkFault::Key))));
                } else if caller.events.send((0, LinkEvent::Opened(up, caller.key.access))).is_ok()
                {
                    _ = to_host.send((*links, LinkEvent::Opened(down, caller.key.access)));
                    caller.wires = Some((*links, to_host.clone(), from_guest, from_host));
                }
            }
        }
    }

    /// Pulls a caller's cable, and with that loses all that is on it, or plugs it in again.
    pub fn unplug(&self, caller: usize, is_unplugged: bool) {
        let caller = &mut self.0.lock().unwrap().callers[caller];
        caller.is_unplugged = is_unplugged;
        if is_unplugged {
            caller.cut();
        }
    }

    /// Has a caller's link take nothing, or go on.
    pub fn stall(&self, caller: usize, is_stalled: bool) {
        self.0.lock().unwrap().callers[caller].is_stalled = is_stalled;
    }

    /// Gives the host a message as if a caller had sent it.
    pub fn forge(&self, caller: usize, message: ToHost) {
        let state = self.0.lock().unwrap();
        let (id, host, ..) = state.callers[caller].wires.as_ref().unwrap();
        host.send((*id, LinkEvent::Message(message))).unwrap();
    }

    /// Ends the host without a word.
    pub fn kill_host(&self) {
        let mut state = self.0.lock().unwrap();
        state.host = None;
        state.callers.iter_mut().for_each(Caller::cut);
    }
}

impl Network for Net {
    fn listen(
        &self,
        address: &str,
        keys: [Key; 2],
    ) -> Result<(Endpoint<ToGuest, ToHost>, [String; 2]), String> {
        let (sender, events) = mpsc::channel();
        self.0.lock().unwrap().host = Some((keys, sender));
        Ok((Endpoint { events, keeper: Box::new(()) }, [address.into(), address.into()]))
    }

    fn call(&self, invitation: &Invitation) -> Endpoint<ToHost, ToGuest> {
        let (sender, events) = mpsc::channel();
        let caller = Caller {
            key: invitation.key,
            events: sender,
            wires: None,
            is_unplugged: false,
            is_stalled: false,
        };
        self.0.lock().unwrap().callers.push(caller);
        Endpoint { events, keeper: Box::new(()) }
    }
}
