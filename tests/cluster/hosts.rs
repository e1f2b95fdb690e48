//! Two machines and a cable, as network namespaces that end with the test.

use std::process::Command;

use crate::support::{Background, Sandbox, is_root};

pub const PRIMARY: &str = "10.0.0.1:7447";

/// A process that holds each namespace: the primary's, and the other machine's.
pub struct Hosts([Background; 2]);

impl Hosts {
    pub fn new(sandbox: &Sandbox) -> Self {
        let hold = |mut command: Command| {
            command.args(["--net", "sh", "-c", "echo; exec cat"]);
            let mut holder = Background::spawn(command);
            holder.lines().next().expect("a network namespace can be made").unwrap();
            holder
        };
        let near = hold(sandbox.unshare());
        let far = hold(enter(sandbox, &near, "unshare"));
        let cable = format!("link add cable type veth peer name cable netns {}", far.0.id());
        let hosts = Self([near, far]);
        hosts.ip(sandbox, 0, &cable);
        for host in 0..2 {
            hosts.ip(sandbox, host, &format!("address add 10.0.0.{}/24 dev cable", host + 1));
            hosts.ip(sandbox, host, "link set lo up");
            hosts.ip(sandbox, host, "link set cable up");
        }
        hosts
    }

    pub fn ip(&self, sandbox: &Sandbox, host: usize, arguments: &str) {
        let mut ip = enter(sandbox, &self.0[host], "ip");
        ip.env("PATH", std::env::var("PATH").unwrap() + ":/usr/sbin:/sbin");
        assert!(ip.args(arguments.split(' ')).status().unwrap().success(), "ip {arguments}");
    }

    pub fn skein(&self, sandbox: &Sandbox, host: usize, arguments: &str) -> Command {
        let mut command = enter(sandbox, &self.0[host], env!("CARGO_BIN_EXE_skein"));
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
