//! Two machines and a cable, as network namespaces that end with the test.

use std::process::Command;

use super::{Background, Sandbox, is_root, project};

pub struct Hosts {
    /// A process that holds each namespace.
    holders: [Background; 2],
    relay: Option<Background>,
}

impl Hosts {
    /// Where the first machine can listen.
    pub const FIRST: &str = "10.0.0.1:7447";

    /// Both call their end `cable`.
    pub fn new(sandbox: &Sandbox) -> Self {
        let hosts = Self::unconnected(sandbox);
        let far = hosts.holders[1].0.id();
        hosts.ip(sandbox, 0, &format!("link add cable type veth peer name cable netns {far}"));
        hosts.bring_up(sandbox, ["cable"; 2])
    }

    /// Each packet takes `delay` seconds, and the share `loss` never arrives. The ends are `slow0` and `slow1`.
    pub fn far_apart(sandbox: &Sandbox, delay: f64, loss: f64) -> Self {
        let mut hosts = Self::unconnected(sandbox);
        let mut relay = enter(sandbox, &hosts.holders[0], "python3");
        relay
            .arg(project("tests/support/slow_link.py"))
            .args([delay, loss].map(|it| it.to_string()));
        let relay = hosts.relay.insert(Background::spawn(relay));
        relay.lines().next().expect("/dev/net/tun can be used").unwrap();
        hosts.ip(sandbox, 0, &format!("link set slow1 netns {}", hosts.holders[1].0.id()));
        hosts.bring_up(sandbox, ["slow0", "slow1"])
    }

    fn unconnected(sandbox: &Sandbox) -> Self {
        let hold = |mut command: Command| {
            command.args(["--net", "sh", "-c", "echo; exec cat"]);
            let mut holder = Background::spawn(command);
            holder.lines().next().expect("a network namespace can be made").unwrap();
            holder
        };
        let near = hold(sandbox.unshare());
        let far = hold(enter(sandbox, &near, "unshare"));
        Self { holders: [near, far], relay: None }
    }

    fn bring_up(self, sandbox: &Sandbox, ends: [&str; 2]) -> Self {
        for (host, end) in ends.into_iter().enumerate() {
            self.ip(sandbox, host, &format!("address add 10.0.0.{}/24 dev {end}", host + 1));
            self.ip(sandbox, host, "link set lo up");
            self.ip(sandbox, host, &format!("link set {end} up"));
        }
        self
    }

    pub fn ip(&self, sandbox: &Sandbox, host: usize, arguments: &str) {
        let mut ip = self.program(sandbox, host, "ip");
        ip.env("PATH", std::env::var("PATH").unwrap() + ":/usr/sbin:/sbin");
        assert!(ip.args(arguments.split(' ')).status().unwrap().success(), "ip {arguments}");
    }

    pub fn program(&self, sandbox: &Sandbox, host: usize, program: &str) -> Command {
        enter(sandbox, &self.holders[host], program)
    }

    pub fn skein(&self, sandbox: &Sandbox, host: usize, arguments: &str) -> Command {
        let mut command = self.program(sandbox, host, env!("CARGO_BIN_EXE_skein"));
        command.args(arguments.split_whitespace());
        command
    }
}

fn enter(sandbox: &Sandbox, holder: &Background, program: &str) -> Command {
    let mut command = sandbox.program("nsenter");
    command.args(["--target", &holder.0.id().to_string(), "--net"]);
    command.args(["--user", "--preserve-credentials"].iter().filter(|_| !is_root())).arg(program);
    command
}
