//! Jupyter's messages as signed frames, in version 5.3 of its protocol.
//!
//! A message is the route back to its sender, a delimiter, a signature, and four JSON objects: its
//! header, the header of the request that it answers, metadata and content.

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use std::time::SystemTime;
use uuid::Uuid;

pub const PROTOCOL_VERSION: &str = "5.3";
const DELIMITER: &[u8] = b"<IDS|MSG>";

pub struct Request {
    /// The frames that lead a reply to the client.
    pub route: Vec<Bytes>,
    header: Value,
    pub content: Value,
}

impl Request {
    /// Stands for the cause of a message that no request has caused.
    pub fn none() -> Self {
        Self { route: Vec::new(), header: json!({}), content: json!({}) }
    }

    /// Such as `execute_request`.
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }
}

#[derive(Clone)]
pub struct Signer {
    keyed: Hmac<Sha256>,
    session: String,
}

impl Signer {
    pub fn new(key: &str) -> Self {
        let keyed = Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes a key of any length");
        Self { keyed, session: Uuid::new_v4().to_string() }
    }

    fn digest(&self, parts: &[Bytes]) -> Hmac<Sha256> {
        parts.iter().fold(self.keyed.clone(), Mac::chain_update)
    }

    /// `None` unless the frames are a message that was signed with the key. Nothing is parsed before
    /// the signature is checked.
    pub fn open(&self, mut frames: Vec<Bytes>) -> Option<Request> {
        let signed = frames.split_off(frames.iter().position(|frame| frame == DELIMITER)?);
        let (signature, parts) = (hex::decode(signed.get(1)?).ok()?, signed.get(2..6)?);
        self.digest(parts).verify_slice(&signature).ok()?;
        let object = |part: &Bytes| serde_json::from_slice(part).ok().filter(Value::is_object);
        Some(Request { route: frames, header: object(&parts[0])?, content: object(&parts[3])? })
    }

    /// The frames of a message about `request`.
    pub fn seal(&self, mut route: Vec<Bytes>, request: &Request, kind: &str, content: &Value) -> Vec<Bytes> {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "session": self.session,
            "username": "pomsh",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "msg_type": kind,
            "version": PROTOCOL_VERSION,
        });
        let parts = [&header, &request.header, &json!({}), content].map(|part| Bytes::from(part.to_string()));
        let signature = hex::encode(self.digest(&parts).finalize().into_bytes());
        route.extend([DELIMITER.into(), signature.into()].into_iter().chain(parts));
        route
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_was_signed_with_the_key_is_opened() {
        let signer = Signer::new("key");
        let frames =
            signer.seal(vec!["client".into()], &Request::none(), "execute_request", &json!({"code": "a"}));
        let request = signer.open(frames.clone()).unwrap();
        assert_eq!((request.kind(), &request.content["code"]), ("execute_request", &json!("a")));
        assert_eq!(request.route, ["client"]);

        assert!(Signer::new("other").open(frames.clone()).is_none());
        for index in 1..frames.len() {
            assert!(signer.open(frames[..index].to_vec()).is_none());
            for other in [Bytes::new(), r#"{"code": "b"}"#.into(), frames[2].slice(..2)] {
                let mut changed = frames.clone();
                changed[index] = other;
                assert!(signer.open(changed).is_none());
            }
        }
    }
}
