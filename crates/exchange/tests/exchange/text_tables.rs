use casebook_exchange::score::run;
use casebook_exchange::table::{self, Problem, limits};

use crate::{assert_says, draws, refusal, results};

const HEADER: &str = "ata,compression_min,at_pressure_min,decompression_min,nbh_min";
/// At 1 ATA the dose is the sum of the minutes.
const ROWS: &str = "1.0,0.5,60,1.25,180\n1.0,0,0,0,270\n";
const DOSES: [&str; 2] = ["241.75", "270.00"];

fn clean() -> String {
    format!("{HEADER}\n{ROWS}")
}

fn problem(bytes: impl AsRef<[u8]>) -> Problem {
    table::read("table", bytes.as_ref()).unwrap_err().problem
}

#[test]
fn the_ordinary_ways_of_saving_a_table_give_the_same_result() {
    let clean = clean();
    for table in [
        format!("\u{FEFF}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.trim_end().to_owned(),
        clean.replace('\n', "\n\n  \n,,,,\n"),
        clean.replace(',', ";"),
        clean.replace(',', "\t"),
        clean.replace(',', " | "),
        clean.replace(',', ";").replace('.', ","),
        format!("sep=:\r\n{}", clean.replace(',', ":")),
        format!("\"{}\"", clean.trim_end().replace(',', "\", \"").replace('\n', "\"\n\"").replace('.', ",")),
        clean.replace('\n', ",\n"),
        format!("{HEADER}\n{}", ROWS.replace('\n', ",\n")),
        format!("Dives, site 4; March\n\n# ata\nValues,,,,\n{clean}"),
        format!("ATA ,Compression (min),At Pressure Min,decompression.min,NBH-MIN\n{ROWS}"),
        clean.replace("1.0", "1 ATA").replace("180", "180min").replace("270", "２７０").replace("60", "6e1"),
        format!("{HEADER}\n-,---,-,-,-\n{ROWS}"),
        format!("{clean}\u{1A}"),
    ] {
        assert_eq!(results("otu", &table), DOSES, "{table:?}");
    }
}

#[test]
fn utf16_is_read_in_either_byte_order_with_or_without_its_mark() {
    for text in [clean(), format!("\u{FEFF}{}", clean())] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(results("otu", text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), DOSES);
        }
    }
}

#[test]
fn text_in_a_legacy_code_page_comes_out_as_utf8() {
    for (encoding, note) in [
        (encoding_rs::WINDOWS_1252, "Sesión interrumpida por dolor de oído"),
        (encoding_rs::WINDOWS_1251, "Сеанс прерван из-за боли в ухе"),
        (encoding_rs::SHIFT_JIS, "耳の痛みのため治療を中止しました"),
    ] {
        let table = format!("{HEADER},note\n1,0,0,0,270,{note}\n");
        assert_says(&run("otu", "table", &encoding.encode(&table).0).unwrap(), note);
    }
}

#[test]
fn a_stray_byte_in_utf8_is_refused_with_its_line() {
    let bytes = ["a,b\nsesión,oído\n".as_bytes(), b"caf\xE9,x\n"].concat();
    assert_eq!(problem(bytes), Problem::Encoding { line: 3, encoding: "UTF-8" });
}

#[test]
fn a_mark_that_may_be_for_thousands_is_read_only_where_other_numbers_settle_it() {
    let semicolons = |row: &str| format!("{}\n{row}", HEADER.replace(',', ";"));
    assert_eq!(results("otu", semicolons("1,0;0;0;0;1,080")), ["1.08"]);
    assert_eq!(results("otu", semicolons("1.0;0;0;0;1.080")), ["1.08"]);
    assert_eq!(results("otu", format!("{HEADER}\n1,0,0,0,1.080")), ["1.08"]);
    for table in [
        semicolons("1;0;0;0;1,080"),
        semicolons("1;0;0;0;1.080"),
        semicolons("1,0;0;0;0;1.080"),
        format!("{HEADER}\n1.0,0,0,0,\"1,080\""),
    ] {
        assert_says(&refusal("otu", table), "thousands or for decimals. Write 1080 or");
    }
}

#[test]
fn a_cell_that_is_not_a_number_is_refused_and_never_taken_for_blank() {
    for cell in ["about 60", "1 h", "1:00", "inf", "#DIV/0!", "1.2.3", "min", "6 0"] {
        let message = refusal("otu", format!("{HEADER}\n2,1,{cell},1,0"));
        assert_says(
            &message,
            &format!("row 2, column \"at_pressure_min\" holds \"{cell}\": that is not a number in minutes"),
        );
    }
}

#[test]
fn a_row_whose_cells_may_have_shifted_is_refused() {
    assert_says(&refusal("otu", format!("{}1,5,8,60,8,0", clean())), "row 4 has 6 cell(s) under 5 headings");
    assert_says(&refusal("otu", format!("{}1,5,8,60,8,", clean())), "row 4 has 6 cell(s) under 5 headings");
    assert_says(&refusal("otu", format!("{}1.5,8,6", clean())), "row 4 has 3 cell(s) under 5 headings");
}

#[test]
fn an_unclosed_quotation_mark_never_swallows_rows() {
    assert_eq!(problem("a,b\n1,\"x\n2,y\n"), Problem::OpenQuote { row: 2, column: 2 });
    assert_eq!(problem("a,b\n1,\"x\n2,\"y\"\n"), Problem::OpenQuote { row: 2, column: 2 });
    let table = format!("{HEADER},note\n1,0,0,0,1,\"dry\" run\n1,0,0,0,2,5\" tube");
    assert_eq!(results("otu", table), ["1.00", "2.00"]);
}

#[test]
fn a_message_holds_no_control_character_and_no_page_of_text() {
    let message = refusal("otu", format!("{HEADER}\n\u{1B}[31m{},0,0,0,0", "x".repeat(5000)));
    assert!(message.len() < 300 && !message.contains('\u{1B}'), "{message}");
}

#[test]
fn a_file_of_another_kind_is_named_for_what_it_is() {
    assert_eq!(problem(""), Problem::Empty);
    assert_eq!(problem("\u{FEFF}\r\n,,\r\n"), Problem::Empty);
    assert_eq!(problem("%PDF-1.7"), Problem::NotATable("a PDF"));
    assert_eq!(problem("\n<!DOCTYPE html>"), Problem::NotATable("a web page or an XML file"));
    assert_eq!(problem((0..=255).collect::<Vec<u8>>()), Problem::NotATable("a binary file"));
    assert_eq!(problem(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), Problem::OldOrLocked);
}

#[test]
fn text_past_a_limit_is_refused_with_the_limit() {
    assert_eq!(problem(vec![b'a'; limits::FILE.most + 1]), Problem::TooLarge(limits::FILE));
    assert_eq!(problem(",".repeat(limits::COLUMNS.most)), Problem::TooLarge(limits::COLUMNS));
    assert_eq!(problem("a,".repeat(9_999) + &"\na".repeat(500)), Problem::TooLarge(limits::CELLS));
}

#[test]
fn whatever_the_csv_crate_writes_is_read_back_cell_for_cell() {
    let mut draw = draws(4180);
    let pieces = ["a", "é", "語", ",", ";", "\t", "|", "\"", "\n", " "];
    for separator in b",;\t".iter().cycle().take(150) {
        let mut cell = || format!("[{}]", (0..draw(6)).map(|_| pieces[draw(pieces.len())]).collect::<String>());
        let rows: Vec<[String; 3]> = (0..4).map(|_| std::array::from_fn(|_| cell())).collect();
        let mut writer = csv::WriterBuilder::new().delimiter(*separator).from_writer(Vec::new());
        writer.write_record(["a", "b", "c"]).unwrap();
        rows.iter().for_each(|row| writer.write_record(row).unwrap());

        let table = table::read("table", &writer.into_inner().unwrap()).unwrap();
        let read = table.grids(|heading| heading == "a")[0].rows().unwrap();
        assert_eq!(
            read.iter().map(|row| [0, 1, 2].map(|column| row.cell(column).to_owned())).collect::<Vec<_>>(),
            rows
        );
    }
}

#[test]
fn damaged_text_is_scored_or_refused_by_name() {
    let mut draw = draws(7);
    let noise = b"\"\n\r,;\t \0\xFF\xC3\xA9.-e9";
    for _ in 0..1000 {
        let mut bytes = clean().into_bytes();
        for _ in 0..=draw(4) {
            bytes.insert(draw(bytes.len()), noise[draw(noise.len())]);
        }
        match run("otu", "table", &bytes) {
            Ok(scored) => assert!(scored.lines().next().unwrap().ends_with(",otu")),
            Err(error) => assert!(error.to_string().starts_with("table: ")),
        }
    }
}
