//! Serves a page's folder to the person's own browser, with its scripts instrumented, and takes in what they send.
//!
//! Any program on the machine, and any site in that browser, can reach a port. So every address starts with a token.

use std::{
    collections::HashMap,
    fs,
    io::{self, Read, Write},
    net::{Ipv4Addr, TcpListener, TcpStream},
    path::{Component, Path, PathBuf},
    sync::{Arc, mpsc},
    time::Duration,
};

use super::{News, Watcher};
use crate::{
    project::{Found, Task, find::relative_name, probe::IDLE_EXPLAINER, read_text},
    runtime::Address,
    syntax::erasing::has_markup,
};

const MOST_HEAD_BYTES: usize = 32 << 10;
const MOST_BODY_BYTES: usize = 1 << 20;
const MOST_CONNECTIONS: usize = 64;
const MOST_SLOTS: usize = 500_000;
const PATIENCE: Duration = Duration::from_secs(10);
/// It is hidden, so no file of the person's can have this name.
const OWN_FOLDER: &str = ".eqeq";

const TYPES: [(&str, &str); 16] = [
    ("html", "text/html"),
    ("htm", "text/html"),
    ("js", "text/javascript"),
    ("mjs", "text/javascript"),
    ("css", "text/css"),
    ("json", "application/json"),
    ("txt", "text/plain"),
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("webp", "image/webp"),
    ("wasm", "application/wasm"),
    ("xml", "application/xml"),
    ("pdf", "application/pdf"),
];

struct Request {
    is_post: bool,
    target: String,
    /// By their names in lower case.
    headers: HashMap<String, String>,
    body: Vec<u8>,
}

struct Response {
    status: &'static str,
    header: String,
    body: Vec<u8>,
}

impl Response {
    fn bare(status: &'static str) -> Self {
        Self { status, header: "Content-Type: text/plain".into(), body: status.into() }
    }

    fn ok(kind: &str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: "200 OK", header: format!("Content-Type: {kind}"), body: body.into() }
    }
}

pub enum Event {
    News(News),
    /// A file, or a part of it, that is served as it is, and why.
    Unwatched(String, String),
}

pub struct Server {
    folder: PathBuf,
    port: u16,
    token: String,
    requests: mpsc::Receiver<(Request, mpsc::Sender<Response>)>,
    /// Each file's text as it was last read, and as it is served.
    served: HashMap<PathBuf, (String, Option<String>)>,
}

impl Server {
    pub fn start(folder: &Path) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        let (sender, requests) = mpsc::channel();
        let (port, token) = (listener.local_addr()?.port(), format!("{:032x}", u128::from_ne_bytes(secret)));
        std::thread::Builder::new().spawn(move || {
            let sender = Arc::new(sender);
            for stream in
                listener.incoming().flatten().filter(|_| Arc::strong_count(&sender) <= MOST_CONNECTIONS)
            {
                let sender = sender.clone();
                _ = std::thread::Builder::new().spawn(move || converse(stream, &sender));
            }
        })?;
        Ok(Self { folder: folder.canonicalize()?, port, token, requests, served: HashMap::new() })
    }

    pub fn address_of(&self, file_name: &str) -> String {
        let escaped = |byte: u8| {
            if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
                char::from(byte).into()
            } else {
                format!("%{byte:02X}")
            }
        };
        format!(
            "http://127.0.0.1:{}/{}/{}",
            self.port,
            self.token,
            file_name.bytes().map(escaped).collect::<String>()
        )
    }

    /// Answers a request, if one comes soon.
    pub fn serve(&mut self, watcher: &mut Watcher, mut tell: impl FnMut(Event)) {
        if let Ok((request, reply)) = self.requests.recv_timeout(Duration::from_millis(50)) {
            _ = reply.send(self.answer(&request, watcher, &mut tell));
        }
    }

    fn answer(&mut self, request: &Request, watcher: &mut Watcher, tell: &mut impl FnMut(Event)) -> Response {
        let header = |name: &str| request.headers.get(name).map(String::as_str);
        // Another site can point its own name at this address, but it cannot change these.
        let is_own_host = |host: &&str| {
            ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port))
        };
        let Some(origin) = header("host").filter(is_own_host).map(|host| format!("http://{host}")) else {
            return Response::bare("403 Forbidden");
        };
        if header("origin").map_or(request.is_post, |given| given != origin) {
            return Response::bare("403 Forbidden");
        }
        let root = format!("/{}/", self.token);
        let Some(rest) = request.target.strip_prefix(&root) else {
            // A page may name a file from the root, as in `/app.js`.
            return match header("referer").is_some_and(|referer| referer.starts_with(&(origin + &root))) {
                true => Response {
                    header: format!("Location: /{}{}", self.token, request.target),
                    ..Response::bare("307 Temporary Redirect")
                },
                false => Response::bare("403 Forbidden"),
            };
        };
        let name = rest.split(['?', '#']).next().unwrap_or_default();
        match name.strip_prefix(OWN_FOLDER) {
            Some("/probe.js") => Response::ok("text/javascript; charset=utf-8", Task::ExplainPage.script()),
            Some("/samples") if request.is_post => {
                watcher.hear(&request.body, |news| tell(Event::News(news)));
                Response::bare("200 OK")
            }
            _ => self
                .file_at(name)
                .and_then(|path| self.file(path, watcher, tell))
                .unwrap_or_else(|| Response::bare("404 Not Found")),
        }
    }

    /// Neither the name nor what it leads to may be hidden, or outside the folder.
    fn file_at(&self, name: &str) -> Option<PathBuf> {
        let is_open = |path: &Path| {
            path.components().all(
                |part| matches!(part, Component::Normal(name) if !name.as_encoded_bytes().starts_with(b".")),
            )
        };
        let asked = PathBuf::from(Address::read(&format!("./{name}")).ok()?.path.strip_prefix("./")?);
        let path = self.folder.join(Some(asked).filter(|asked| is_open(asked))?);
        let path = if path.is_dir() { path.join("index.html") } else { path }.canonicalize().ok()?;
        (path.is_file() && is_open(path.strip_prefix(&self.folder).ok()?)).then_some(path)
    }

    fn file(
        &mut self,
        path: PathBuf,
        watcher: &mut Watcher,
        tell: &mut impl FnMut(Event),
    ) -> Option<Response> {
        let extension = path.extension().unwrap_or_default();
        let kind = TYPES
            .iter()
            .find(|(known, _)| extension.eq_ignore_ascii_case(known))
            .map_or("application/octet-stream", |&(_, kind)| kind);
        if let Some(read) =
            ["text/html", "text/javascript"].contains(&kind).then(|| read_text(&path).ok()).flatten()
        {
            if self.served.get(&path).is_none_or(|(text, _)| *text != read.text) {
                let name = relative_name(&path, &Path::new(".").canonicalize().ok()?);
                let mut unwatched = |cause| tell(Event::Unwatched(name.clone(), cause));
                let text = self
                    .instrument(&Found { path: path.clone(), name: name.clone() }, watcher, &mut unwatched)
                    .map_err(&mut unwatched)
                    .ok();
                self.served.insert(path.clone(), (read.text, text));
            }
            if let Some(text) = &self.served[&path].1 {
                return Some(Response::ok(&format!("{kind}; charset=utf-8"), text.as_bytes()));
            }
        }
        Some(Response::ok(kind, fs::read(path).ok()?))
    }

    fn instrument(
        &self,
        found: &Found,
        watcher: &mut Watcher,
        on_gap: impl FnMut(String),
    ) -> Result<String, String> {
        if found.name.ends_with(".min.js") || found.name.contains("node_modules/") {
            return Err("it is a library".into());
        }
        let (watched, gaps) = watcher.add(found)?;
        if watcher.slot_count > MOST_SLOTS {
            return Err("there is too much code to watch; start eqeq again to go on".into());
        }
        gaps.into_iter().for_each(on_gap);
        let wrapping = watched.choose(true).wrapping;
        if !has_markup(&found.name) {
            // A worker has no probe.
            let loader = format!("(globalThis.__eqeq_page||({IDLE_EXPLAINER}))");
            return Ok(wrapping.finish(Some(&loader)));
        }
        let mut text = wrapping.finish(None);
        let lower = text.to_ascii_lowercase();
        let first_script = lower.find("<script").unwrap_or(text.len());
        let after = |tag: &str| {
            lower[..first_script].find(tag).and_then(|start| Some(start + lower[start..].find('>')? + 1))
        };
        let tag = format!(
            "<script src=\"/{}/{OWN_FOLDER}/probe.js\" data-places=\"{MOST_SLOTS}\"></script>",
            self.token
        );
        text.insert_str(after("<head>").or_else(|| after("<!doctype")).unwrap_or(0), &tag);
        Ok(text)
    }
}

fn converse(
    mut stream: TcpStream,
    server: &mpsc::Sender<(Request, mpsc::Sender<Response>)>,
) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let Response { status, header, body } = match read_request(&mut stream)? {
        Err(status) => Response::bare(status),
        Ok(request) => {
            let (reply, response) = mpsc::channel();
            _ = server.send((request, reply));
            response.recv().map_err(io::Error::other)?
        }
    };
    let rules = "Cache-Control: no-store\r\nReferrer-Policy: same-origin\r\nConnection: close";
    stream.write_all(
        format!("HTTP/1.1 {status}\r\n{header}\r\nContent-Length: {}\r\n{rules}\r\n\r\n", body.len())
            .as_bytes(),
    )?;
    stream.write_all(&body)
}

/// The inner error is the status to refuse it with.
fn read_request(stream: &mut TcpStream) -> io::Result<Result<Request, &'static str>> {
    let (mut bytes, mut chunk) = (Vec::new(), [0; 4096]);
    while bytes.len() < MOST_HEAD_BYTES {
        match stream.read(&mut chunk)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => bytes.extend(&chunk[..count]),
        }
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut head = httparse::Request::new(&mut headers);
        let head_length = match head.parse(&bytes) {
            Ok(httparse::Status::Partial) => continue,
            Ok(httparse::Status::Complete(length)) if matches!(head.method, Some("GET" | "POST")) => length,
            _ => return Ok(Err("400 Bad Request")),
        };
        let field = |header: &httparse::Header| {
            (header.name.to_ascii_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        let headers: HashMap<_, _> = head.headers.iter().map(field).collect();
        let Ok(length @ ..=MOST_BODY_BYTES) =
            headers.get("content-length").map_or(Ok(0), |length| length.parse::<usize>())
        else {
            return Ok(Err("413 Content Too Large"));
        };
        let mut body = vec![0; length];
        (&bytes[head_length..]).chain(stream).read_exact(&mut body)?;
        return Ok(Ok(Request {
            is_post: head.method == Some("POST"),
            target: head.path.unwrap_or_default().into(),
            headers,
            body,
        }));
    }
    Ok(Err("431 Request Header Fields Too Large"))
}
