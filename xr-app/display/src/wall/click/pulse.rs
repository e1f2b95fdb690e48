//! A sound, played by a PulseAudio server. PipeWire is one too.

use std::ffi::CStr;
use std::io::BufReader;
use std::os::unix::net::UnixStream;
use std::time::Duration;

use anyhow::Context;
use pulseaudio::protocol::{self, Command, CommandReply};

const RATE: u32 = 48_000;
const SAMPLE_NAME: &CStr = c"skein-click";
const TIMEOUT: Duration = Duration::from_secs(5);

/// The sound lies in the server's sample cache, so no stream is open between two clicks.
pub struct Speaker {
    socket: BufReader<UnixStream>,
    version: u16,
}

impl Speaker {
    /// Gives the server the `samples` of a sound, which are made for a rate.
    pub fn open(samples: fn(u32) -> Vec<f32>) -> anyhow::Result<Self> {
        let path = pulseaudio::socket_path_from_env().context("no sound server is running")?;
        let socket = UnixStream::connect(path)?;
        socket.set_read_timeout(Some(TIMEOUT))?;
        let mut speaker = Self { socket: BufReader::new(socket), version: protocol::MAX_VERSION };

        let cookie = pulseaudio::cookie_path_from_env().and_then(|it| std::fs::read(it).ok());
        let server: protocol::AuthReply = speaker.ask(Command::Auth(protocol::AuthParams {
            version: speaker.version,
            supports_shm: false,
            supports_memfd: false,
            // A server knows its own user without a cookie, but still wants one of this length.
            cookie: cookie.unwrap_or_else(|| vec![0; 256]),
        }))?;
        speaker.version = speaker.version.min(server.version);
        let mut client = protocol::Props::new();
        client.set(protocol::Prop::ApplicationName, c"Skein");
        let _: protocol::SetClientNameReply = speaker.ask(Command::SetClientName(client))?;

        let bytes = Vec::from_iter(samples(RATE).into_iter().flat_map(f32::to_le_bytes));
        let format = protocol::SampleFormat::Float32Le;
        let upload: protocol::CreateUploadStreamReply =
            speaker.ask(Command::CreateUploadStream(protocol::UploadStreamParams {
                media_name: Some(SAMPLE_NAME.into()),
                sample_spec: protocol::SampleSpec { format, channels: 1, sample_rate: RATE },
                channel_map: protocol::ChannelMap::mono(),
                length: bytes.len() as u32,
                props: protocol::Props::new(),
            }))?;
        protocol::write_memblock(speaker.socket.get_mut(), upload.channel, &bytes, 0)?;
        speaker.send(Command::FinishUploadStream(upload.channel))?;
        protocol::read_ack_message(&mut speaker.socket)?;
        Ok(speaker)
    }

    pub fn play(&mut self) -> anyhow::Result<()> {
        // The reply is the number of a stream, as that of a look-up is.
        let _: protocol::LookupReply =
            self.ask(Command::PlaySample(protocol::PlaySampleParams {
                sink_index: None,
                sink_name: None,
                volume: protocol::Volume::NORM.as_u32(),
                name: SAMPLE_NAME.into(),
                props: protocol::Props::new(),
            }))?;
        Ok(())
    }

    fn send(&mut self, command: Command) -> anyhow::Result<()> {
        Ok(protocol::write_command_message(self.socket.get_mut(), 0, &command, self.version)?)
    }

    fn ask<R: CommandReply>(&mut self, command: Command) -> anyhow::Result<R> {
        self.send(command)?;
        Ok(protocol::read_reply_message(&mut self.socket, self.version)?.1)
    }
}
