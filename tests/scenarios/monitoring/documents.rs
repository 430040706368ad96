//! Source documents, and pictures of them that are released.

use base64::Engine;

use super::*;

fn attach(trial: &Trial, path: impl AsRef<std::path::Path>) -> Value {
    trial.site.call("attach_document", trial.about(json!({ "record": record("contact"), "path": path.as_ref() })))
}

fn page(trial: &Trial, on: &Site, document: &Value, page: u32) -> Option<Vec<u8>> {
    let reply = on.call("document_page", trial.about(json!({ "document": document["id"], "page": page })));
    reply["ok"]["image"].as_str().map(|image| base64::engine::general_purpose::STANDARD.decode(image).unwrap())
}

/// Whether the red and the blue are on, at a place.
fn colour(jpeg: &[u8], x: u32, y: u32) -> [bool; 2] {
    let [red, _, blue] = image::load_from_memory(jpeg).unwrap().into_rgb8().get_pixel(x, y).0;
    [red > 30, blue > 30]
}

#[test]
fn a_scan_stays_at_the_site_and_a_released_picture_lacks_the_blacked_out_pixels_and_the_metadata() {
    let trial @ Trial { site, office, centre, .. } = &Trial::new();
    let original = attach(trial, scan(site))["ok"]["review"]["documents"][0].take();
    let boxes = json!([{ "left": 0, "top": 0, "width": 0.5, "height": 0.5 }]);
    site.ok(
        "release_image",
        trial.about(json!({ "document": original["id"], "page": 1, "boxes": boxes, "title": "Consent of Alder" })),
    );
    trial.meet();
    let listed = trial.review(office, "contact")["documents"].take();
    assert_eq!(
        (each(&listed, "name"), page(trial, office, &original, 1)),
        (vec!["(not held here)", "Consent of ███"], None)
    );
    let (kept, released) = (page(trial, site, &original, 1).unwrap(), page(trial, office, &listed[1], 1).unwrap());
    assert_eq!(
        [(40, 20), (150, 20), (40, 80)].map(|(x, y)| colour(&released, x, y)),
        [[false, false], [false, true], [true, false]]
    );
    assert!(colour(&kept, 40, 20) == [false, true] && !String::from_utf8_lossy(&released).contains("Quillfeather"));
    let readable =
        json!(centre.database.sent_entries().into_iter().map(|it| (it.body, it.central)).collect::<Vec<_>>())
            .to_string();
    assert!(readable.matches("jpeg").count() == 1 && !readable.contains("Alder"));
    assert!(
        files_under(&site.vault())
            .iter()
            .all(|(_, content)| !String::from_utf8_lossy(content).contains("Quillfeather"))
    );
    assert_eq!(trial.review(trial.by("assessor"), "contact")["documents"], json!([]));
    trial
        .by("coordinator")
        .ok("remove_document", trial.about(json!({ "document": listed[1]["id"], "reason": "A name shows" })));
    trial.meet();
    assert!(page(trial, office, &listed[1], 1).is_none() && office.faults().is_empty() && site.faults().is_empty());
    assert!(centre.database.sent_entries().iter().all(|it| !json!(it.central).to_string().contains("jpeg")));
}

#[test]
fn each_page_of_a_pdf_is_shown() {
    let trial @ Trial { site, .. } = &Trial::new();
    let made = site.file("print", json!({ "what": "blank" }));
    let document = attach(trial, text(&made["path"]))["ok"]["review"]["documents"][0].take();
    assert_eq!(document["pages"], Pdf::read(&made["path"]).pages);
    let [first, second, beyond] = [1, 2, 99].map(|number| page(trial, site, &document, number));
    let ink = image::load_from_memory(first.as_ref().unwrap())
        .unwrap()
        .into_luma8()
        .pixels()
        .filter(|it| it.0[0] < 100)
        .count();
    assert!((2_000..200_000).contains(&ink) && second.is_some() && second != first && beyond.is_none(), "{ink}");
}

#[test]
fn a_file_that_is_damaged_of_an_unknown_kind_or_too_large_is_refused_by_name() {
    let trial @ Trial { site, .. } = &Trial::new();
    let (jpeg, pdf) = (
        std::fs::read(scan(site)).unwrap(),
        std::fs::read(text(&site.file("print", json!({ "what": "blank" }))["path"])).unwrap(),
    );
    let (path, large) = (site.folder.path().join("spoilt.pdf"), [&jpeg[..], &vec![0; 20 << 20]].concat());
    for (content, cause) in [
        (&jpeg[..jpeg.len() - 40], "damaged"),
        (&pdf[..pdf.len() / 2], "damaged"),
        (b"%PDF-1.7 and nothing else %%EOF", "damaged"),
        (b"\x89PNG\r\n\x1a\n", "damaged"),
        (b"<svg onload='x'/>", "not a PDF, a JPEG or a PNG"),
        (b"", "not a PDF"),
        (&large, "20 MB"),
    ] {
        std::fs::write(&path, content).unwrap();
        let error = attach(trial, &path)["error"].take();
        assert!(
            error["code"] == "bad_file" && ["spoilt.pdf", cause].iter().all(|it| text(&error["message"]).contains(it)),
            "{error}"
        );
    }
    assert_eq!(trial.review(site, "contact")["documents"], json!([]));
}

#[test]
fn a_document_of_the_greatest_size_holds_up_no_sync_and_reaches_another_laptop_by_file() {
    let trial @ Trial { site, centre, .. } = &Trial::new();
    let (second, path) = (site.pair("Second", "coordinator"), scan(site));
    std::fs::File::options().write(true).open(&path).unwrap().set_len(20 << 20).unwrap();
    let document = attach(trial, path)["ok"]["review"]["documents"][0].take();
    trial.correct("entry.age", "14");
    Site::level(&[site, &second]);
    assert_eq!((centre.value("entry.age").unwrap().as_str(), page(trial, &second, &document, 1)), ("14", None));
    second.ok("take_file", site.file("make_hand_over", json!({ "device": "B" })));
    Site::level(&[&second]);
    assert!(page(trial, &second, &document, 1).is_some());
}
