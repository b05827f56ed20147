//! The language server: the message loop.

mod completion;
mod document;
mod fixes;
mod names;
mod positions;
mod verdicts;

use super::{Ending, Options, USAGE};
use crate::eval::{Settings, Status};
use document::Document;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};
use std::sync::Arc;

type Send = Arc<dyn Fn(Message) + std::marker::Send + Sync>;

struct Server {
    documents: FxHashMap<String, Arc<Document>>,
    settings: Settings,
    send: Send,
}

fn capabilities() -> Json {
    json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["."] },
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "inlayHintProvider": true,
        "semanticTokensProvider": { "legend": { "tokenTypes": names::TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
    })
}

fn failure(id: RequestId, code: ErrorCode, message: impl Into<String>) -> Message {
    Response::new_err(id, code as i32, message.into()).into()
}

fn publication(uri: &str, version: &Json, diagnostics: Vec<Json>) -> Message {
    let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
    if version.is_number() {
        params["version"] = version.clone();
    }
    Notification::new("textDocument/publishDiagnostics".into(), params).into()
}

impl Server {
    fn open(&mut self, uri: &str, version: Json, text: String) {
        self.close(uri);
        let others = self.documents.values().map(|other| (other.path.clone(), other.text.clone())).collect();
        let Some(document) = Document::new(uri, version, text, others, self.settings).map(Arc::new) else { return };
        (self.send)(publication(
            uri,
            &document.version,
            document.diagnostics.iter().map(|diagnostic| document.published(diagnostic)).collect(),
        ));
        verdicts::start(document.clone(), self.send.clone());
        self.documents.insert(uri.into(), document);
    }

    fn close(&mut self, uri: &str) {
        self.documents.remove(uri).into_iter().for_each(|old| old.cancel());
    }

    fn notice(&mut self, Notification { method, params }: Notification) {
        let (uri, version) =
            (params["textDocument"]["uri"].as_str().unwrap_or_default(), params["textDocument"]["version"].clone());
        match &*method {
            "textDocument/didOpen" => {
                self.open(uri, version, params["textDocument"]["text"].as_str().unwrap_or_default().into())
            }
            "textDocument/didChange" => {
                let old = self.documents.get(uri).map_or(String::new(), |document| document.text.to_string());
                self.open(
                    uri,
                    version,
                    params["contentChanges"].as_array().into_iter().flatten().fold(old, positions::changed),
                );
            }
            "textDocument/didSave" => {
                // The other files may import this one.
                let others: Vec<_> = self.documents.values().filter(|other| other.uri != uri).cloned().collect();
                others.iter().for_each(|other| self.open(&other.uri, other.version.clone(), other.text.to_string()));
            }
            "textDocument/didClose" => {
                self.close(uri);
                (self.send)(publication(uri, &Json::Null, Vec::new()));
            }
            _ => {}
        }
    }

    fn answer(&self, Request { id, method, params }: Request) {
        let document = params["textDocument"]["uri"].as_str().and_then(|uri| self.documents.get(uri));
        let (Some(method), Some(document)) = (method.strip_prefix("textDocument/"), document) else {
            return (self.send)(match method.starts_with("textDocument/") {
                true => Response::new_ok(id, Json::Null).into(),
                false => failure(id, ErrorCode::MethodNotFound, format!("{method} is not supported")),
            });
        };
        let at = document.offset(&params["position"]);
        let result = match method {
            "hover" => Ok(document.hover(at)),
            "completion" => Ok(document.completions(at)),
            "definition" => Ok(document.definition(at)),
            "references" => Ok(document.references(at)),
            "prepareRename" => Ok(document.renamed_range(at)),
            "rename" => document.rename(at, params["newName"].as_str().unwrap_or_default()),
            "documentSymbol" => Ok(document.outline()),
            "semanticTokens/full" => Ok(document.semantic_tokens()),
            "codeAction" => Ok(document.quick_fixes(&params["range"])),
            "formatting" => Ok(document.formatting()),
            "inlayHint" => return verdicts::answer(document, id, params["range"].clone(), &self.send),
            _ => return (self.send)(failure(id, ErrorCode::MethodNotFound, format!("{method} is not supported"))),
        };
        (self.send)(match result {
            Ok(result) => Response::new_ok(id, result).into(),
            Err(why) => failure(id, ErrorCode::RequestFailed, why),
        });
    }
}

pub fn serve(options: &Options) -> Ending {
    let (connection, threads) = Connection::stdio();
    let broken = |error: &dyn std::fmt::Display| USAGE.says(format!("the editor broke the protocol: {error}"));
    let (id, _) = connection.initialize_start().map_err(|error| broken(&error))?;
    let introduction =
        json!({ "capabilities": capabilities(), "serverInfo": { "name": "fl", "version": env!("CARGO_PKG_VERSION") } });
    connection.initialize_finish(id, introduction).map_err(|error| broken(&error))?;
    let sender = connection.sender.clone();
    // A message that cannot be sent has nobody left to read it.
    let send: Send = Arc::new(move |message| drop(sender.send(message)));
    let mut server =
        Server { documents: Default::default(), settings: Settings { checks_only: true, ..options.settings() }, send };
    let mut status = Status::AssertionFailed;
    for message in &connection.receiver {
        match message {
            Message::Request(request) if request.method == "shutdown" => {
                status = Status::Fine;
                (server.send)(Response::new_ok(request.id, Json::Null).into());
            }
            Message::Request(request) => server.answer(request),
            Message::Notification(notification) => server.notice(notification),
            Message::Response(_) => {}
        }
    }
    server.documents.values().for_each(|document| document.cancel());
    drop((server, connection));
    threads.join().map_err(|error| broken(&error))?;
    Ok(status)
}
