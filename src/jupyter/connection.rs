//! The connection file, in which Jupyter tells a kernel where to listen and how to sign.

use crate::shell::files::cause;
use serde_json::Value;
use std::path::Path;

pub struct Connection {
    pub key: String,
    pub shell: String,
    pub control: String,
    pub iopub: String,
    pub stdin: String,
    pub heartbeat: String,
}

impl Connection {
    /// The error is the reason, in a few words.
    pub fn read(path: &Path) -> Result<Self, String> {
        Self::parse(&std::fs::read(path).map_err(|error| cause(&error))?)
    }

    fn parse(bytes: &[u8]) -> Result<Self, String> {
        let file: Value = serde_json::from_slice(bytes).map_err(|_| "it is not JSON")?;
        let text = |field: &str| file[field].as_str().ok_or(format!("it has no `{field}`"));
        let (transport, ip, key) = (text("transport")?, text("ip")?, text("key")?);
        // A cell can write files, so whoever can reach the ports must not be able to run one.
        if key.is_empty() {
            return Err("its `key` is empty, and only signed messages are taken".into());
        }
        if let Some(scheme) = file["signature_scheme"].as_str().filter(|&scheme| scheme != "hmac-sha256") {
            return Err(format!("it asks for `{scheme}` signatures, and only `hmac-sha256` is known"));
        }
        let asks_for_encryption =
            |(field, value): (&String, &Value)| field.starts_with("curve_") && !value.is_null();
        if file.as_object().into_iter().flatten().any(asks_for_encryption) {
            return Err("it asks for CurveZMQ encryption, which this kernel does not have".into());
        }
        let endpoint = |field: &str| match (transport, file[field].as_u64()) {
            (_, None) => Err(format!("it has no `{field}`")),
            ("ipc", Some(port)) => Ok(format!("ipc://{ip}-{port}")),
            (_, Some(port)) if ip.contains(':') => Ok(format!("{transport}://[{ip}]:{port}")),
            (_, Some(port)) => Ok(format!("{transport}://{ip}:{port}")),
        };
        Ok(Self {
            key: key.into(),
            shell: endpoint("shell_port")?,
            control: endpoint("control_port")?,
            iopub: endpoint("iopub_port")?,
            stdin: endpoint("stdin_port")?,
            heartbeat: endpoint("hb_port")?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = r#"{"transport": "tcp", "ip": "127.0.0.1", "key": "k", "signature_scheme": "hmac-sha256",
        "shell_port": 1, "control_port": 2, "iopub_port": 3, "stdin_port": 4, "hb_port": 5}"#;

    #[test]
    fn a_file_gives_endpoints_or_a_reason() {
        let shell = |from, to| Connection::parse(FILE.replace(from, to).as_bytes()).map(|file| file.shell);
        assert_eq!(shell("", "").unwrap(), "tcp://127.0.0.1:1");
        assert_eq!(shell("127.0.0.1", "::1").unwrap(), "tcp://[::1]:1");
        assert!(shell("\"k\"", "\"\"").unwrap_err().contains("only signed"));
        assert!(shell("sha256", "md5").unwrap_err().contains("hmac-md5"));
        for field in ["curve_publickey", "curve_secretkey"] {
            let file = FILE.replace('{', &format!("{{\"{field}\": \"k\", "));
            assert!(Connection::parse(file.as_bytes()).is_err_and(|why| why.contains("encryption")));
        }
        assert!(shell("hb_port", "port").unwrap_err().contains("hb_port"));
    }
}
