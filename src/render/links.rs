//! Addresses for the links that a terminal can open.

use std::fmt::Write;
use std::path::PathBuf;

use bstr::ByteSlice;

/// How to make a link of a place in a file.
#[derive(Clone, Debug)]
pub struct Hyperlinks {
    format: String,
    folder: PathBuf,
}

impl Hyperlinks {
    /// In `format`, `{path}` stands for a file's absolute path and `{line}` for a line's number, as in
    /// `vscode://file{path}:{line}`. The names of files are taken to start from `folder`, which is absolute.
    pub fn new(format: &str, folder: impl Into<PathBuf>) -> Self {
        // Any other character could end the escape sequence that holds the address.
        let format = escaped(format.as_bytes(), |byte| byte.is_ascii_graphic());
        Hyperlinks { format, folder: folder.into() }
    }

    /// The addresses of the lines of one file.
    pub(super) fn of_file(&self, name: &[u8]) -> FileLinks {
        let path: PathBuf = self.folder.join(name.to_path_lossy()).components().collect();
        let mut path = path.into_os_string().into_encoded_bytes();
        if cfg!(windows) {
            path = [b"/", &path.replace("\\", "/")[..]].concat();
        }
        let path = escaped(&path, |byte| byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte));
        FileLinks { format: self.format.replace("{path}", &path) }
    }
}

pub(super) struct FileLinks {
    format: String,
}

impl FileLinks {
    pub fn address(&self, line: usize) -> String {
        self.format.replace("{line}", itoa::Buffer::new().format(line))
    }
}

/// `bytes` as part of an address, with those that are not plain written as `%20` is.
fn escaped(bytes: &[u8], is_plain: impl Fn(u8) -> bool) -> String {
    let mut escaped = String::with_capacity(bytes.len());
    for &byte in bytes {
        if is_plain(byte) {
            escaped.push(char::from(byte));
        } else {
            let _ = write!(escaped, "%{byte:02X}");
        }
    }
    escaped
}
