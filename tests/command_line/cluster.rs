//! A real one-node Slurm cluster on loopback, with its own configuration, munge key and ports.

use std::fs::{self, File, Permissions};
use std::io::Read;
use std::net::{IpAddr, Ipv4Addr, TcpListener, ToSocketAddrs};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::helpers::{eventually, send};
use crate::support::succeeds;

/// The most tasks in one of its job arrays.
pub const ARRAY_LIMIT: usize = 3;

pub struct Cluster {
    daemons: Vec<Child>,
    folder: TempDir,
}

impl Cluster {
    pub fn start() -> Cluster {
        let mut cluster = Cluster {
            daemons: Vec::new(),
            folder: TempDir::with_prefix("slurm").unwrap(),
        };
        let folder = cluster.folder.path().to_owned();
        // munged wants its socket's folder open to all, and its key closed.
        fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
        let mut key = [0; 128];
        File::open("/dev/urandom")
            .unwrap()
            .read_exact(&mut key)
            .unwrap();
        fs::write(folder.join("munge.key-file"), key).unwrap();
        fs::set_permissions(folder.join("munge.key-file"), Permissions::from_mode(0o600)).unwrap();
        fs::write(folder.join("slurm.conf"), configuration(&folder)).unwrap();

        let files = ["key-file", "socket", "pid-file", "seed-file"]
            .map(|name| format!("--{name}={}/munge.{name}", folder.display()));
        cluster.start_daemon(
            "munged",
            files.iter().map(String::as_str).chain(["--foreground"]),
        );
        cluster.wait_for("munge's socket", |_| folder.join("munge.socket").exists());
        cluster.start_daemon("slurmctld", ["-D"]);
        cluster.start_daemon("slurmd", ["-D", "-N", "node"]);
        cluster.wait_for("an idle node", |cluster| {
            let output = cluster
                .on(Command::new("sinfo"))
                .args(["-h", "-o", "%T"])
                .output();
            output
                .expect("sinfo, from slurm-client")
                .stdout
                .starts_with(b"idle\n")
        });
        cluster
    }

    /// `command`, pointed at this cluster.
    pub fn on(&self, mut command: Command) -> Command {
        command.env("SLURM_CONF", self.folder.path().join("slurm.conf"));
        command
    }

    /// The output of one of Slurm's tools, such as `squeue -h`.
    pub fn ask(&self, line: &str) -> String {
        let mut words = line.split(' ');
        succeeds(self.on(Command::new(words.next().unwrap())).args(words))
    }

    fn start_daemon<'a>(&mut self, name: &str, arguments: impl IntoIterator<Item = &'a str>) {
        let log = File::create(self.folder.path().join(format!("{name}.log"))).unwrap();
        // Debian keeps daemons where an ordinary user's PATH does not look.
        let program = Some(Path::new("/usr/sbin").join(name)).filter(|path| path.exists());
        let mut command = self.on(Command::new(program.unwrap_or_else(|| PathBuf::from(name))));
        let daemon = command
            .args(arguments)
            .stdout(Stdio::null())
            .stderr(log)
            .spawn();
        self.daemons.push(daemon.unwrap_or_else(|error| {
            panic!("{name}: {error}; install slurmctld, slurmd, slurm-client and munge")
        }));
    }

    fn wait_for(&mut self, what: &str, is_there: impl Fn(&Cluster) -> bool) {
        eventually(what, || {
            let has_ended = |daemon: &mut Child| daemon.try_wait().unwrap().is_some();
            assert!(
                !self.daemons.iter_mut().any(has_ended),
                "a daemon ended before {what}"
            );
            is_there(self).then_some(())
        });
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if std::thread::panicking() {
            for name in ["munged", "slurmctld", "slurmd"] {
                let log = fs::read_to_string(self.folder.path().join(format!("{name}.log")));
                eprintln!("{name}:\n{}", log.unwrap_or_default());
            }
            let _ = self.on(Command::new("scancel")).arg("--me").status();
        }
        for daemon in self.daemons.iter_mut().rev() {
            if let Ok(None) = daemon.try_wait() {
                send(daemon.id(), libc::SIGTERM);
                let _ = daemon.wait();
            }
        }
    }
}

fn loopback_address_of_host() -> Option<IpAddr> {
    let host = succeeds(Command::new("uname").arg("-n"));
    let addresses = (host.trim(), 0).to_socket_addrs().ok()?;
    addresses
        .map(|address| address.ip())
        .find(IpAddr::is_ipv4)
        .filter(IpAddr::is_loopback)
}

fn configuration(folder: &Path) -> String {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let [controller_port, node_port] =
        listeners.map(|listener| listener.local_addr().unwrap().port());
    // Slurm can bind to the address of the host's name, or else only to all addresses.
    let (address, binding) = match loopback_address_of_host() {
        Some(address) => (
            address,
            "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny",
        ),
        None => (Ipv4Addr::LOCALHOST.into(), ""),
    };
    let user = succeeds(Command::new("id").arg("-un"));
    let (user, folder) = (user.trim(), folder.display());
    format!(
        "ClusterName=test
SlurmctldHost=localhost({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
{binding}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize={ARRAY_LIMIT}
NodeName=node NodeAddr={address} CPUs=4
PartitionName=main Nodes=node Default=YES
PartitionName=other Nodes=node
"
    )
}
