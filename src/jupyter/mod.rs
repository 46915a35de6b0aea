#![allow(dead_code)]
mod connection;
mod install;
mod message;
mod sockets;
