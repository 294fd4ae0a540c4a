//! Start-up, the accept loop and the orderly stop.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use axum::Router;
use axum::http::{Request, Uri};
use axum::response::{IntoResponse, Redirect};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tower::ServiceExt;

use super::log::JsonLines;
use super::router::router;
use super::service::Service;
use super::settings::{LogFormat, Settings};
use super::stall::StallGuard;

pub fn serve(settings: Settings) -> io::Result<()> {
    let logger = tracing_subscriber::fmt()
        .with_max_level(settings.log_level)
        .with_writer(io::stderr)
        .with_target(false);
    let terminal = io::stderr().is_terminal();
    match (settings.log_format, terminal) {
        (LogFormat::Text, _) | (LogFormat::Auto, true) => logger.with_ansi(terminal).init(),
        _ => logger.event_format(JsonLines).init(),
    }
    // The message of a panic could quote a request, so only its place is logged.
    std::panic::set_hook(Box::new(|panic| {
        tracing::error!(place = panic.location().map(ToString::to_string), "panic")
    }));
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .build()?;
    let outcome = runtime.block_on(accept(Service::new(settings)));
    runtime.shutdown_background();
    outcome
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

async fn accept(service: Arc<Service>) -> io::Result<()> {
    let settings = &service.settings;
    let cannot_listen = |error: io::Error| {
        io::Error::new(
            error.kind(),
            format!("cannot listen on {}: {error}", settings.listen),
        )
    };
    let listener = TcpListener::bind(&settings.listen)
        .await
        .map_err(cannot_listen)?;
    let signal = stop_signal()?;
    let mut stop = std::pin::pin!(async {
        signal.await;
        service.stopping.store(true, Ordering::Relaxed);
        tracing::info!("draining");
        tokio::time::sleep(settings.drain_delay).await;
    });
    let router = router(service.clone());
    let graceful = GracefulShutdown::new();
    let prefix: Arc<str> = settings.path_prefix.as_deref().unwrap_or("").into();
    let connections = Arc::new(Semaphore::new(settings.max_connections.into()));
    let mut protocol = http1::Builder::new();
    protocol
        .timer(TokioTimer::new())
        .header_read_timeout(settings.header_timeout);
    // A connection's buffer is outside the budget, so it stays small.
    protocol.max_buf_size(48 << 10).writev(true);
    tracing::info!(
        url = format!("http://{}{prefix}/", listener.local_addr()?),
        version = env!("CARGO_PKG_VERSION"),
        memory_bytes = settings.memory_bytes(),
        "listening"
    );

    loop {
        let next = async {
            (
                connections.clone().acquire_owned().await,
                listener.accept().await,
            )
        };
        let (permit, accepted) = tokio::select! {
            () = &mut stop => break,
            next = next => next,
        };
        let Ok((stream, _)) =
            accepted.inspect_err(|error| tracing::warn!(%error, "cannot accept a connection"))
        else {
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        drop(stream.set_nodelay(true));
        let router = router.clone();
        let prefix = prefix.clone();
        let answer = hyper::service::service_fn(move |request| {
            under_prefix(router.clone(), prefix.clone(), request)
        });
        let connection = graceful.watch(protocol.serve_connection(
            TokioIo::new(StallGuard::new(stream, settings.body_timeout)),
            answer,
        ));
        tokio::spawn(async move {
            drop(connection.await);
            drop(permit);
        });
    }
    drop(listener);
    match tokio::time::timeout(settings.drain_timeout, graceful.shutdown()).await {
        Ok(()) => tracing::info!("stopped"),
        Err(_) => tracing::warn!("stopped with requests still running"),
    }
    Ok(())
}

/// Takes the prefix off a path that has it. Other paths work too, so that probes need not know it.
async fn under_prefix(
    router: Router,
    prefix: Arc<str>,
    mut request: Request<Incoming>,
) -> Result<axum::response::Response, std::convert::Infallible> {
    if !prefix.is_empty() {
        if request.uri().path() == &*prefix {
            // The workbench's relative links need the final slash.
            return Ok(Redirect::permanent(&format!("{prefix}/")).into_response());
        }
        let rest = request
            .uri()
            .path_and_query()
            .and_then(|whole| whole.as_str().strip_prefix(&*prefix));
        if let Some(uri) = rest
            .filter(|rest| rest.starts_with('/'))
            .and_then(|rest| rest.parse::<Uri>().ok())
        {
            *request.uri_mut() = uri;
        }
    }
    router.oneshot(request).await
}
