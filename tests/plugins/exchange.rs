//! Signing, publishing, finding, installing and updating, between separate homes on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::Arc;

use super::*;
use crate::support::project;

/// A static web server for a folder.
struct Site {
    url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Site {
    fn of(folder: PathBuf) -> Self {
        let (listener, requests) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::default());
        let site = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::clone(&requests),
        };
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let head = Vec::from_iter(
                    BufReader::new(&stream)
                        .lines()
                        .map_while(Result::ok)
                        .take_while(|it| !it.is_empty()),
                );
                let path = head[0].split(' ').nth(1).unwrap();
                requests.lock().unwrap().push(path.into());
                let (status, body) = fs::read(folder.join(&path[1..]))
                    .map_or(("404 Not Found", Vec::new()), |it| ("200 OK", it));
                _ = write!(
                    stream,
                    "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
                    body.len()
                );
                _ = stream.write_all(&body);
            }
        });
        site
    }
}

/// Writes `hello.wasm`, which reports its version, or with that `broken` does not fit the interface.
fn write_hello(sandbox: &Sandbox, version: &str, changes: &str) {
    let module = format!(
        r#"(module (import "skein:plugin/control@1.0.0" "log" (func $log (param i32 i32 i32)))
        (memory (export "memory") 1) (data (i32.const 16) "{version}")
        (func (export "run") (result i32) (call $log (i32.const 2) (i32.const 16) (i32.const {})) (i32.const 0)))"#,
        version.len()
    );
    let code =
        wat::parse_str(if version.ends_with("broken") { "(component)" } else { &module }).unwrap();
    let manifest = format!(
        "skein = 1\nname = 'hello'\nkind = 'analysis'\nhelp = 'Greets.'\nversion = '{version}'\nchanges = [{changes}]"
    );
    sandbox.write("hello.wasm", skein_plugins::pack(code, &manifest).unwrap());
}

/// An author who has a key.
fn author() -> Sandbox {
    let sandbox = Sandbox::new();
    write_hello(&sandbox, "0.0.1", "");
    sandbox.run("plugins sign hello.wasm --key my.key").fails_with(&["my.key", "--new-key"]);
    sandbox.run("plugins sign hello.wasm --key my.key --new-key").ok();
    sandbox
}

fn release(author: &Sandbox, version: &str, changes: &str) -> Run {
    write_hello(author, version, changes);
    author.run("plugins sign hello.wasm --key my.key").ok();
    author.run("plugins publish hello.wasm --index site")
}

#[track_caller]
fn running_version(user: &Sandbox) -> String {
    user.write("in.edges", TRIANGLE);
    user.run("run hello in.edges").ok().stdout.trim().into()
}

#[test]
fn one_home_publishes_a_second_draws_and_a_third_makes_that_drawing_again() {
    let [author, reader, reviewer] = [(); 3].map(|()| python::with_interpreter(Sandbox::new()));
    author.write(
        "cloud.py",
        "# /// skein
# version = '1.0.0'
# authors = ['Å lab']
# help = 'Scatters the vertices.'
# ///
import math, random, skein
def run(graph):
    spread = skein.ask('undeclared', 'How far?', 2.0)
    for name in {graph.name(vertex) for vertex in graph.vertices}:
        graph.set_position(graph.find(name), [math.sin(random.gauss(spread)) for _ in 'xyz'])
",
    );
    build(&author, "cloud.py").0.ok();
    author.run("generate tree -o tree.json").ok();
    Run::from(
        with_tools(author.command("layout tree.json --with cloud.py -o own.skein"))
            .output()
            .unwrap(),
    )
    .ok();
    author.run("reproduce own.skein --plugin cloud.wasm").ok();
    author.run("plugins sign cloud.wasm --key my.key --new-key").ok();
    author.run("plugins publish cloud.wasm --index site").ok();
    let site = Site::of(author.path("site"));

    reader.run("plugins search").fails_with(&["no index is set"]);
    reader.run(&format!("plugins index add {}/", site.url)).ok();
    assert_eq!(
        reader.run("plugins search SCATTERS a lab").ok().stdout,
        "cloud@1.0.0  layout     Scatters the vertices. By Å lab\n"
    );
    reader.run("plugins install cloud").ok();
    reader.copy(project("assets/graphs/reef.edges"), "in.edges");
    reader.run("layout in.edges --with cloud --seed 5 -o figure.skein").ok();

    reviewer.copy(reader.path("figure.skein"), "figure.skein");
    reviewer.run(&format!("plugins index add {}/index.json", site.url)).ok();
    let asked = site.requests.lock().unwrap().len();
    let hash = reader.json("figure.skein")["provenance"][0]["sha256"].as_str().unwrap().to_owned();
    reviewer.run("reproduce figure.skein").fails_with(&["\"cloud\" 1.0.0", &hash]);
    reviewer.run("view figure.skein --display none --frames 2").ok();
    assert_eq!(site.requests.lock().unwrap().len(), asked, "a drawing fetches nothing");
    reviewer.run(&format!("plugins install cloud@1.0.0 --sha256 {hash}")).ok();
    assert!(
        reviewer.run("reproduce figure.skein").ok().stdout.ends_with("exactly what is stored\n")
    );
}

#[test]
fn an_update_keeps_consent_asks_for_more_and_leaves_the_old_one_until_it_can_run() {
    let (author, user) = (author(), Sandbox::new());
    release(&author, "1.9.0", "'attributes'").ok();
    user.run(&format!("plugins index add {}", author.path("site").display())).ok();
    user.run("plugins install hello --allow").ok();
    for version in ["1.10.0", "2.0.0-beta"] {
        release(&author, version, "'attributes', 'positions'").ok();
    }
    assert_eq!(user.run("plugins search --json").json()[0]["installed"], "1.9.0");
    user.run("plugins update").ok();
    assert_eq!(running_version(&user), "1.10.0");

    release(&author, "2.0.0", "'attributes', 'structure'").ok();
    user.run("plugins update").fails_with(&["the new hello would change the structure", "--allow"]);
    user.run("plugins install hello@2.0.0-beta").ok();
    release(&author, "2.0.0-broken", "").ok();
    user.run("plugins install hello@2.0.0-broken")
        .fails_with(&["does not fit the plug-in interface"]);
    assert_eq!(running_version(&user), "2.0.0-beta");
    user.run("plugins update hello --allow").ok();
    assert_eq!(running_version(&user), "2.0.0");
    assert!(user.run("plugins update").ok().stderr.contains("nothing newer"));

    release(&author, "2.0.0", "").fails_with(&["another hello 2.0.0", "raise the version"]);
    release(&author, "two", "").fails_with(&["a version of three numbers"]);
    user.run("plugins install hello@3.0.0")
        .fails_with(&["no index has hello@3.0.0; there are: 1.9.0, 1.10.0"]);
    user.run("plugins update other").fails_with(&["\"other\" is not installed"]);
}

#[test]
fn no_other_key_file_or_index_takes_the_place_of_a_signed_plugin() {
    let (author, other, user) = (author(), author(), Sandbox::new());
    release(&author, "1.0.0", "").ok();
    release(&other, "9.0.0", "").ok();
    let sites = [&author, &other].map(|home| Site::of(home.path("site")));
    sites.iter().for_each(|site| _ = user.run(&format!("plugins index add {}", site.url)).ok());
    user.run("plugins install hello").fails_with(&["several indexes", "--index"]);
    user.run(&format!("plugins install hello --index {}", sites[0].url)).ok();
    user.run("plugins update").ok();
    user.run("plugins install hello").ok();

    let theirs = format!("plugins install {}/hello/9.0.0.wasm --force", sites[1].url);
    user.run(&theirs).fails_with(&["the installed hello is signed with the key RW"]);
    fs::remove_file(other.path("site/hello/9.0.0.wasm.minisig")).unwrap();
    user.run(&theirs).fails_with(&["and this one is not"]);
    other
        .run(&format!("plugins publish hello.wasm --index {}", author.path("site").display()))
        .fails_with(&["another key"]);

    release(&author, "1.1.0", "").ok();
    let file = "site/hello/1.1.0.wasm";
    let whole = fs::read(author.path(file)).unwrap();
    author.write(file, &whole[..whole.len() - 9]);
    user.run("plugins update").fails_with(&["hello/1.1.0.wasm", "damaged"]);
    author.copy(other.path("hello.wasm"), file);
    user.run("plugins update").fails_with(&["its signature does not fit the key"]);
    for suffix in ["", ".minisig"] {
        author.copy(
            author.path(&format!("site/hello/1.0.0.wasm{suffix}")),
            &format!("{file}{suffix}"),
        );
    }
    user.run("plugins update").fails_with(&["not the plug-in that the index lists"]);
    assert_eq!(running_version(&user), "1.0.0");

    user.run("plugins remove hello").ok();
    user.run(&theirs).ok();
    user.run(&format!("plugins index remove {}", sites[0].url)).ok();
    assert_eq!(user.run("plugins index list").ok().stdout.trim(), sites[1].url);
}

#[test]
fn an_unsigned_plugin_is_replaced_from_its_own_file_and_else_only_by_force() {
    let user = Sandbox::new();
    for version in ["1", "2"] {
        write_hello(&user, version, "");
        user.run("plugins install hello.wasm").ok();
    }
    write_hello(&user, "3", "");
    fs::rename(user.path("hello.wasm"), user.path("theirs.wasm")).unwrap();
    user.run("plugins install theirs.wasm").fails_with(&[
        "another plug-in named hello",
        "hello.wasm",
        "--force",
    ]);
    user.run("plugins publish theirs.wasm --index site").fails_with(&["not signed"]);
    assert_eq!(running_version(&user), "2");
    user.run("plugins install theirs.wasm --force").ok();
    assert_eq!(running_version(&user), "3");
}

#[test]
fn minisign_and_skein_take_each_others_keys_and_signatures() {
    let author = author();
    let minisign = |arguments: &str| {
        Run::from(author.program("minisign").args(arguments.split(' ')).output().unwrap()).ok()
    };
    minisign("-Vm hello.wasm -p my.pub");
    #[cfg(unix)]
    assert_eq!(author.mode("my.key"), 0o600);
    author.run("plugins sign hello.wasm --key my.key --new-key").fails_with(&["there already"]);

    minisign("-GW -s their.key -p their.pub");
    let key = author.run("plugins sign hello.wasm --key their.key").ok().stdout;
    assert!(author.read("their.pub").ends_with(&key));
    author
        .run(&format!(
            "plugins install hello.wasm --key {}",
            author.read("my.pub").lines().nth(1).unwrap()
        ))
        .fails_with(&["does not fit the key"]);
    minisign("-Sm hello.wasm -s their.key");
    author.run("plugins install hello.wasm").fails_with(&["--key"]);
    author.run(&format!("plugins install hello.wasm --key {key}")).ok();
    author.run(&format!("plugins publish hello.wasm --index site --key {key}")).ok();
    assert!(author.run("plugins inspect hello").ok().stdout.ends_with(&key));
}

#[test]
fn an_index_may_be_a_git_repository() {
    let (author, user) = (author(), Sandbox::new());
    release(&author, "1.0.0", "").ok();
    let commit = "cd site && git init -q && git add . && git -c user.name=a -c user.email=a@lab.test commit -qm Publish";
    Run::from(author.program("sh").args(["-c", commit]).output().unwrap()).ok();
    release(&author, "2.0.0", "").ok();
    user.run(&format!("plugins index add git+file://{}", author.path("site").display())).ok();
    user.run("plugins install hello").ok();
    assert_eq!(running_version(&user), "1.0.0", "the last commit's");
    user.run(&format!("plugins index add git+file://{}", author.path("none").display()))
        .fails_with(&["none", "git:"]);
    user.run("plugins index add none").fails_with(&["none/index.json"]);
}

#[test]
fn the_stored_list_of_indexes_and_a_stored_receipt_still_hold() {
    let user = Sandbox::new();
    write_hello(&user, "1", "");
    user.run("plugins install hello.wasm").ok();
    user.copy(project("tests/samples/indexes-1.json"), "home/skein/plugins/indexes.json");
    user.copy(project("tests/samples/receipt-1.json"), "home/skein/plugins/hello.receipt.json");
    assert_eq!(user.run("plugins index list").ok().stdout, "https://lab.example/plugins\n");
    write_hello(&user, "2", "");
    user.run("plugins install hello.wasm").fails_with(&["signed with the key RWQAAAA"]);
}
