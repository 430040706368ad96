//! What befalls laptops in a history.

use serde_json::json;
use tempfile::TempDir;

use super::History;
use crate::Site;

const MOST_LAPTOPS: usize = 6;

impl History<'_> {
    /// It starts again from its files as they were at some moment of a sync.
    pub fn crash(&mut self, on: usize) {
        let (frozen, kit, site) = (TempDir::new().unwrap(), self.kit(), &self.laptops[on].site);
        self.weather.freeze_during(site.vault(), frozen.path().to_owned(), || drop(site.call("sync", json!({}))));
        let laptop = &mut self.laptops[on];
        self.retired.push(std::mem::replace(&mut laptop.site, Site::on_a_copy_of(frozen.path(), kit)));
        laptop.site.sign_in(laptop.user);
        self.note("crashes");
    }

    pub fn back_up(&mut self, on: usize) {
        let laptop = &self.laptops[on];
        if laptop.user == "coordinator" {
            self.backups.push((laptop.site.file("back_up", json!({})), laptop.unsent.clone()));
        }
    }

    /// Half the time it stands in for this laptop, which is lost with all that only it had.
    pub fn restore(&mut self, on: usize) {
        if self.backups.is_empty() {
            self.back_up(on);
        }
        let Some((backup, unsent)) = self.dice.pick(&self.backups).cloned() else { return };
        if self.laptops[on].user == "coordinator" && self.dice.below(2) == 0 {
            let lost = self.laptops.remove(on);
            self.retired.push(lost.site);
            self.note("laptops lost");
        }
        if self.laptops.len() < MOST_LAPTOPS {
            let site = Site::restored(self.kit(), &backup, "Restored");
            self.add(site, "coordinator", unsent);
            self.note("backups restored");
        }
    }

    /// Both go on, as the same device.
    pub fn copy_disk(&mut self, on: usize) {
        if self.laptops.len() < MOST_LAPTOPS {
            let (kit, laptop) = (self.kit(), &self.laptops[on]);
            self.add(Site::on_a_copy_of(&laptop.site.vault(), kit), laptop.user, laptop.unsent.clone());
            self.note("disks copied");
        }
    }
}
