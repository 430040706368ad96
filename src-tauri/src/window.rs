//! The one window: it stores nothing, shows only the app's own page, and closes once typed text is kept.

use std::time::Duration;
use std::{env, thread};

use tauri::webview::PageLoadEvent;
use tauri::{App, Url, WebviewUrl, WebviewWindowBuilder, Window, WindowEvent};

const TIME_TO_LOAD: Duration = Duration::from_secs(3);
const TIME_TO_KEEP_DRAFTS: Duration = Duration::from_secs(10);

pub fn open(shell: &App) -> tauri::Result<()> {
    // WebDriver cannot attach to an incognito webview.
    let driven = env::var("TAURI_WEBVIEW_AUTOMATION").as_deref() == Ok("true");
    let window = WebviewWindowBuilder::new(shell, "main", WebviewUrl::default())
        .title("Casebook")
        .inner_size(1366.0, 768.0)
        .min_inner_size(800.0, 520.0)
        .prevent_overflow()
        .center()
        .incognito(!driven)
        .general_autofill_enabled(false)
        .zoom_hotkeys_enabled(true)
        .on_navigation(is_own_page)
        // If WebKitGTK is asked to draw before its page has come, it holds everything up for half a second.
        .visible(false)
        .on_page_load(|window, load| {
            if load.event() == PageLoadEvent::Finished {
                let _ = window.show();
            }
        })
        .build()?;
    // A page that never comes must not leave a program with no window to close.
    thread::spawn(move || {
        thread::sleep(TIME_TO_LOAD);
        window.is_visible().and_then(|is_shown| if is_shown { Ok(()) } else { window.show() })
    });
    Ok(())
}

/// Windows serves the page from `tauri.localhost`, and the other platforms under the `tauri` scheme. That name with
/// another scheme or port, or on another platform, would be asked of the network.
fn is_own_page(url: &Url) -> bool {
    match cfg!(windows) {
        true => (url.scheme(), url.host_str(), url.port()) == ("http", Some("tauri.localhost"), None),
        false => url.scheme() == "tauri",
    }
}

/// The page closes the window after keeping its drafts. A page that has hung must not hold it open for ever.
pub fn close_even_if_stuck(window: &Window, event: &WindowEvent) {
    if matches!(event, WindowEvent::CloseRequested { .. }) {
        let window = window.clone();
        thread::spawn(move || {
            thread::sleep(TIME_TO_KEEP_DRAFTS);
            window.destroy()
        });
    }
}
