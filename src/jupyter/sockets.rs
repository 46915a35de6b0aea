//! The kernel's five sockets, served by a thread of their own.
//!
//! The rest of the kernel is ordinary blocking code on two queues of requests. So the heartbeat goes on
//! while a cell runs, and nothing else needs to be asynchronous.

use super::connection::Connection;
use super::message::{Request, Signer};
use bytes::Bytes;
use serde_json::{Value, json};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::time::{sleep, timeout};
use zeromq::prelude::*;
use zeromq::{PubSocket, RouterRecvHalf, RouterSocket, SocketEvent, ZmqMessage};

const TIME_TO_CONNECT: Duration = Duration::from_secs(5);
/// The socket tells of a connection, and not of the subscription that follows it.
const TIME_TO_SUBSCRIBE: Duration = Duration::from_millis(100);

type Outbox = UnboundedSender<Vec<Bytes>>;

/// The shell or the control channel, with the broadcast that both share.
pub struct Channel {
    /// Only those that were signed with the key.
    pub requests: Receiver<Request>,
    replies: Outbox,
    broadcast: Outbox,
    signer: Signer,
}

impl Channel {
    /// Tells every client something that came of `request`.
    pub fn publish(&self, request: &Request, kind: &str, content: &Value) {
        let topic = vec![Bytes::from(kind.to_owned())];
        let _ = self.broadcast.send(self.signer.seal(topic, request, kind, content));
    }

    /// Replies with what `work` gives, if anything, and shows the kernel as busy meanwhile.
    pub fn answer(&self, request: &Request, work: impl FnOnce() -> Option<Value>) {
        self.publish(request, "status", &json!({"execution_state": "busy"}));
        if let Some(content) = work() {
            let kind = request.kind().replace("_request", "_reply");
            let _ = self.replies.send(self.signer.seal(request.route.clone(), request, &kind, &content));
        }
        self.publish(request, "status", &json!({"execution_state": "idle"}));
    }
}

/// Binds the sockets, and gives the shell and the control channel.
pub fn listen(connection: &Connection) -> Result<[Channel; 2], String> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(|error| error.to_string())?;
    let signer = Signer::new(&connection.key);
    let (channels, stdin) = runtime.block_on(async {
        let broadcast = broadcast(&connection.iopub).await?;
        let open = async |endpoint| {
            let (sending, receiving) = bound(RouterSocket::new(), endpoint).await?.split();
            let (queue, requests) = channel();
            tokio::spawn(receive(receiving, signer.clone(), queue));
            let (replies, broadcast) = (outbox(sending, async {}), broadcast.clone());
            Ok::<_, String>(Channel { requests, replies, broadcast, signer: signer.clone() })
        };
        let channels = [open(&connection.shell).await?, open(&connection.control).await?];
        tokio::spawn(echo(bound(RouterSocket::new(), &connection.heartbeat).await?));
        // No statement asks for input, but clients connect all the same.
        Ok::<_, String>((channels, bound(RouterSocket::new(), &connection.stdin).await?))
    })?;
    std::thread::spawn(move || {
        let _kept_open = stdin;
        runtime.block_on(std::future::pending::<()>());
    });
    Ok(channels)
}

/// What is published before anybody subscribes is lost, so the first messages wait for the first client.
async fn broadcast(endpoint: &str) -> Result<Outbox, String> {
    let mut socket = PubSocket::new();
    let mut events = socket.monitor();
    let has_subscriber = async move {
        let accepted =
            async { while !matches!(events.recv().await, Ok(SocketEvent::Accepted(..)) | Err(_)) {} };
        let _ = timeout(TIME_TO_CONNECT, accepted).await;
        sleep(TIME_TO_SUBSCRIBE).await;
    };
    Ok(outbox(bound(socket, endpoint).await?, has_subscriber))
}

async fn bound<S: Socket>(mut socket: S, endpoint: &str) -> Result<S, String> {
    socket.bind(endpoint).await.map_err(|error| format!("cannot listen on {endpoint}: {error}"))?;
    Ok(socket)
}

fn outbox(mut socket: impl SocketSend + Send + 'static, is_ready: impl Future + Send + 'static) -> Outbox {
    let (outbox, mut queue) = unbounded_channel::<Vec<Bytes>>();
    tokio::spawn(async move {
        is_ready.await;
        while let Some(Ok(message)) = queue.recv().await.map(ZmqMessage::try_from) {
            // This fails for a client that has left, which is no reason to stop serving the others.
            let _ = socket.send(message).await;
        }
    });
    outbox
}

async fn receive(mut socket: RouterRecvHalf, signer: Signer, queue: Sender<Request>) {
    while let Ok(message) = socket.recv().await {
        if signer.open(message.into_vec()).is_some_and(|request| queue.send(request).is_err()) {
            break;
        }
    }
}

async fn echo(mut socket: RouterSocket) {
    while let Ok(message) = socket.recv().await {
        let _ = socket.send(message).await;
    }
}
