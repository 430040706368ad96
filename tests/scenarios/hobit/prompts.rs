//! The seven events of special interest: a recorded value offers an adverse-event form, linked to it.

use super::*;

fn prompts(patient: &Patient) -> Vec<Value> {
    patient.tasks().into_iter().filter(|task| task["kind"] == "prompt").map(|task| task["target"].clone()).collect()
}

fn key(target: &Value) -> Value {
    json!({ "record": target["record"], "row": target["row"], "field": target["field"] })
}

#[test]
fn each_definition_turns_at_its_boundary_and_opens_an_event_of_its_kind() {
    let unit = Unit::new();
    for (form, short, meets, check, special) in [
        ("hourly", "icp=0; map=70", "map=69", "hypotension", "MAP below 70 mmHg"),
        ("hourly", "map=90; icp=30", "icp=31", "low_cpp", "CPP below 60 mmHg"),
        (
            "ventilation",
            "sampled=yes; sampled_at=now; fio2=50; pao2=100.5",
            "pao2=100",
            "lungs",
            "Pulmonary dysfunction",
        ),
        (
            "ventilation",
            "support=ventilator; sampled=yes; fio2=40; pao2=90; peep=11; peep_needed=no",
            "peep_needed=yes",
            "lungs",
            "Pulmonary dysfunction",
        ),
        ("ventilation", "pneumonia=no", "pneumonia=yes", "pneumonia", "Pneumonia"),
        (
            "therapy",
            "status=given; complications=None",
            "complications=seizure",
            "seizure",
            "Seizure during hyperbaric treatment",
        ),
        (
            "therapy",
            "status=aborted; stopped_because=equipment",
            "stopped_because=pneumothorax",
            "pneumothorax",
            "Pneumothorax from hyperbaric treatment",
        ),
        (
            "therapy",
            "status=given; transport_paco2=45",
            "transport_paco2=46",
            "hypercarbia",
            "PaCO₂ over 45 mmHg during transport",
        ),
    ] {
        let patient = unit.randomised("2014-11-20", "hbo_2_0");
        unit.at("2014-11-21 12:00");
        let form = if form == "therapy" { patient.add("day2.therapy") } else { patient.form(&format!("day2.{form}")) };
        let row = if form.record["form"] == "hourly" { form.hour(3) } else { Value::Null };
        form.enter_in(&row, short);
        assert_eq!(prompts(&patient), [""; 0], "{short}");
        form.enter_in(&row, meets);
        let [target] = &prompts(&patient)[..] else { panic!("{meets}") };
        let event = patient.at_record(patient.ok("take_prompt", json!({ "key": key(target), "check": check })));
        assert_eq!((&event.record["visit"], &*event.text("special")), (&json!("day2"), special));
        assert_eq!(&event.state()["prompted_by"][0]["target"], target);
        assert_eq!(prompts(&patient), [""; 0], "{meets}");
    }
}

#[test]
fn an_episode_prompts_once_and_is_answered_by_a_new_event_an_existing_one_or_a_reason() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    unit.at("2014-11-21 12:00");
    let grid = patient.form("day2.hourly");
    patient.ok("paste", json!({ "key": grid.key(&grid.hour(0), "map"), "text": "65\n60\n\n62\n80\n66\n80\n68" }));
    let found = prompts(&patient);
    assert_eq!(found.iter().map(|it| it["row"].clone()).collect::<Vec<_>>(), [0, 5, 7].map(|hour| grid.hour(hour)));

    let request = |which: usize| json!({ "key": key(&found[which]), "check": "hypotension" });
    let event = patient.at_record(patient.ok("take_prompt", request(0)));
    assert_eq!(patient.ok("take_prompt", request(0)), event.record);
    assert_eq!(
        ["term", "onset", "discovered_at", "grade"].map(|it| event.text(it)),
        ["Hypotension", "21 Nov 2014 00:00", "21 Nov 2014 12:00", ""]
    );
    let with = |mut request: Value, name: &str, value: Value| {
        request[name] = value;
        request
    };
    patient.ok("take_prompt", with(request(1), "existing", event.record.clone()));
    patient.ok("confirm_finding", with(request(2), "comment", json!("The line was being flushed.")));
    assert_eq!((prompts(&patient).len(), list(&event.state()["prompted_by"]).count()), (0, 2));
    event.strike(true);
    assert_eq!(prompts(&patient).len(), 2);
    assert_eq!(unit.faults(), [""; 0]);
}
