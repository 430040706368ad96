//! A Tauri window of the same size with a few words in it: what the launch and memory benchmarks compare against.

use std::error::Error;

use tauri::http::Response;
use tauri::webview::PageLoadEvent;
use tauri::{WebviewUrl, WebviewWindowBuilder};

const PAGE: &[u8] = b"<!doctype html><body bgcolor=silver><h1>A bare window</h1>";

fn main() -> Result<(), Box<dyn Error>> {
    let page = WebviewUrl::CustomProtocol("bare://localhost".parse()?);
    tauri::Builder::default()
        .register_uri_scheme_protocol("bare", |_, _| {
            Response::builder().header("Content-Type", "text/html").body(PAGE).unwrap_or_default()
        })
        .setup(|shell| {
            // It is shown when Casebook's is. Sooner, WebKitGTK often stalls for half a second, which would flatter Casebook.
            let window = WebviewWindowBuilder::new(shell, "main", page).inner_size(1366.0, 768.0).visible(false);
            window
                .on_page_load(|window, load| _ = (load.event() == PageLoadEvent::Finished).then(|| window.show()))
                .build()?;
            Ok(())
        })
        .run(tauri::generate_context!())?;
    Ok(())
}
