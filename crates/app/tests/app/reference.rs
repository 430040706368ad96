//! The generated files are those that the Rust types give. `CASEBOOK_RENEW=1` rewrites them.

use std::path::Path;

use casebook_app::api::reference;

fn is_current(file: &str, renew: impl Fn(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(file);
    let held = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
    let wanted = renew(&held);
    if std::env::var_os("CASEBOOK_RENEW").is_some() {
        std::fs::write(&path, &wanted).unwrap();
    } else {
        assert!(held == wanted, "{file} is out of date: run the tests with CASEBOOK_RENEW=1");
    }
}

fn between(page: &str, marker: &str, table: &str) -> String {
    let (before, rest) = page.split_once(marker).unwrap();
    format!("{before}{marker}\n{table}{}", &rest[rest.find("<!-- end -->").unwrap()..])
}

#[test]
fn the_window_has_the_types_of_the_api() {
    is_current("ui/src/api/types.ts", |_| reference::typescript());
}

#[test]
fn the_docs_list_every_command_and_error_code() {
    is_current("docs/api.md", |page| {
        let page = between(page, "<!-- commands -->", &reference::command_table());
        between(&page, "<!-- errors -->", &reference::error_table())
    });
}
