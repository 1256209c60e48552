//! Fixtures, scratch directories, and ways to run the library and the binary.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use blockdiff::render::{self, Style};
use blockdiff::{FilePair, FileScript, Input, Options, Script, Unit};

pub const BINARY: &str = env!("CARGO_BIN_EXE_blockdiff");
pub const UNITS: [Unit; 3] = [Unit::Word, Unit::Line, Unit::Char];

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")
}

/// An old and a new file.
pub struct Case {
    pub extension: String,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

impl Case {
    pub fn of(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Self {
        Case { extension: "txt".into(), old: old.as_ref().into(), new: new.as_ref().into() }
    }

    /// `manuscript`, or a folder of `fixtures/cases`.
    pub fn named(name: &str) -> Self {
        let folder = if name == "manuscript" { fixtures().join(name) } else { fixtures().join("cases").join(name) };
        let extension = fs::read_dir(&folder)
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path()
            .extension()
            .unwrap()
            .to_str()
            .unwrap()
            .to_owned();
        let [old, new] = ["old", "new"].map(|side| fs::read(folder.join(side).with_extension(&extension)).unwrap());
        Case { extension, old, new }
    }

    pub fn pairs(&self) -> [FilePair<'_>; 1] {
        let input = |side: &str, bytes| Input::new(format!("{side}.{}", self.extension), bytes);
        [FilePair::new(input("old", &self.old), input("new", &self.new)).unwrap()]
    }

    pub fn with_script<T>(&self, options: &Options, look: impl FnOnce(&Script) -> T) -> T {
        look(&blockdiff::compare(&self.pairs(), options).unwrap())
    }

    pub fn view(&self, options: &Options) -> String {
        self.with_script(options, |script| view(script, &Style::default()))
    }
}

pub fn by(unit: Unit) -> Options {
    let mut options = Options::default();
    options.unit = unit;
    options
}

pub fn style(color: bool, width: Option<usize>, context: Option<usize>) -> Style {
    let mut style = Style::default();
    (style.color, style.width, style.context) = (color, width, context);
    style
}

pub fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

pub fn first<'a>(script: &'a Script) -> FileScript<'a> {
    script.files().next().unwrap()
}

pub fn view(script: &Script, style: &Style) -> String {
    written(|out| render::view(first(script), style, out))
}

pub fn json(script: &Script) -> String {
    written(|out| render::json(script, out))
}

pub struct Run {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> String {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn fails_with(self, words: &str) {
        assert!(
            self.code == 2 && self.out.is_empty() && self.err.contains(words),
            "{}: {}{}",
            self.code,
            self.out,
            self.err
        );
    }
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    Run { code: output.status.code().unwrap(), bytes: output.stdout, out, err }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
}

/// A temporary directory, in which programs run with nothing of the user's environment.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// With the settings that git needs to commit.
    pub fn for_git() -> Self {
        let scratch = Scratch::new();
        scratch.write(".gitconfig", "[user]\nname = test\nemail = test@example.com\n[init]\ndefaultBranch = main\n");
        scratch
    }

    /// With the files `old` and `new`.
    pub fn of(case: &Case) -> Self {
        let scratch = Scratch::new();
        scratch.write("old", &case.old).write("new", &case.new);
        scratch
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        self.process(program).into()
    }

    pub fn process(&self, program: impl AsRef<OsStr>) -> std::process::Command {
        let search_path = std::env::var_os("PATH").unwrap();
        let directories =
            Path::new(BINARY).parent().map(Path::to_owned).into_iter().chain(std::env::split_paths(&search_path));
        let mut command = std::process::Command::new(program);
        command.current_dir(self.0.path()).env_clear().env("PATH", std::env::join_paths(directories).unwrap());
        command.env("HOME", self.0.path()).env("GIT_CONFIG_NOSYSTEM", "1");
        // Windows starts no program without it.
        command.envs(std::env::var_os("SystemRoot").map(|root| ("SystemRoot", root)));
        command
    }

    /// Runs the binary with arguments that are parted by spaces.
    pub fn blockdiff(&self, args: &str) -> Run {
        run(self.command(BINARY).args(args.split_whitespace()))
    }

    pub fn shell(&self, line: &str) -> Run {
        run(self.command("bash").args(["-c", line]))
    }
}
