//! Which module a specifier names. As in Node, a specifier is a URL.

/// A module's identity. One file gives a separate module for each query and fragment.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Address {
    pub path: String,
    /// From the `?` or the `#` on.
    pub suffix: String,
}

pub enum BadSpecifier {
    /// It names a package, one of Node's modules, or a URL that is not a file's.
    NotAFile,
    Malformed(&'static str),
}

impl Address {
    /// The path may be relative, and is yet to be identified by the loader.
    pub fn read(specifier: &str) -> Result<Self, BadSpecifier> {
        let url = specifier.trim_end_matches(|found| found <= ' ').replace(['\t', '\n', '\r'], "");
        let (url, fragment) = url.split_at(url.find('#').unwrap_or(url.len()));
        let (url, query) = url.split_at(url.find('?').unwrap_or(url.len()));
        let url = url.replace('\\', "/");
        let path = match url.split_at_checked("file:".len()) {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file:") => without_host(rest)?,
            _ if ["./", "../", "/"].iter().any(|start| specifier.starts_with(start)) => &url,
            _ => return Err(BadSpecifier::NotAFile),
        };
        if path.ends_with('/') {
            return Err(BadSpecifier::Malformed("a folder cannot be imported"));
        }
        let suffix = [query, fragment].into_iter().filter(|part| part.len() > 1).collect();
        Ok(Self { path: percent_decoded(path)?, suffix })
    }
}

fn without_host(rest: &str) -> Result<&str, BadSpecifier> {
    let path = rest.strip_prefix("//").map_or(rest, |rest| rest.strip_prefix("localhost").unwrap_or(rest));
    match path.strip_prefix('/') {
        Some(on_a_drive) if cfg!(windows) => Ok(on_a_drive),
        Some(_) => Ok(path),
        None => Err(BadSpecifier::Malformed("a file: URL must have a full path, and no host")),
    }
}

fn percent_decoded(path: &str) -> Result<String, BadSpecifier> {
    const MALFORMED: BadSpecifier =
        BadSpecifier::Malformed("a specifier is a URL, so a % in it is written %25");
    let mut parts = path.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let (digits, rest) = part.split_at_checked(2).filter(|_| !part.starts_with('+')).ok_or(MALFORMED)?;
        match u8::from_str_radix(digits, 16).map_err(|_| MALFORMED)? {
            b'/' | b'\\' => return Err(BadSpecifier::Malformed("it must not have an encoded / or \\")),
            byte => bytes.push(byte),
        }
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).map_err(|_| MALFORMED)
}
