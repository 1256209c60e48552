//! The objects of a file, which pdfboss gets from here alone.
//!
//! Its own store recurses and reserves memory as far as a file tells it to, and it hides damage.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use pdfboss_core::objstm::ObjStm;
use pdfboss_core::parser::{Parser, Resolve};
use pdfboss_core::xref::XrefEntry;
use pdfboss_core::{Decryptor, Dict, ObjRef, Object, Stream, direct_crypt_filters, resolve_sync_with};

use super::budget::WorkBudget;
use super::index::ObjectIndex;
use super::prepare::prepare;
use super::unpack::unpack;
use crate::input::pdf::fault::{Limit, PdfFault};

/// To load an object takes others: the stream that it is packed in, and that one's length.
const MAX_LOADING: usize = 8;

pub(super) struct Objects<'a> {
    bytes: &'a [u8],
    index: ObjectIndex,
    decryptor: Option<Decryptor>,
    pub budget: WorkBudget,
    /// Each with what a copy of it costs. `None` if it is broken.
    loaded: RefCell<HashMap<u32, Option<(Object, usize)>>>,
    packs: RefCell<HashMap<u32, Option<Rc<ObjStm>>>>,
    loading: Cell<usize>,
}

impl<'a> Objects<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, PdfFault> {
        let budget = WorkBudget::default();
        let index = ObjectIndex::of(bytes, &budget)?;
        let mut objects = Objects {
            bytes,
            index,
            decryptor: None,
            budget,
            loaded: RefCell::default(),
            packs: RefCell::default(),
            loading: Cell::new(0),
        };
        if let Object::Dict(encryption) = objects.entry(objects.trailer(), "Encrypt") {
            // A file that only restricts printing or copying opens with the empty password.
            let encryption = direct_crypt_filters(&encryption, |reference| objects.resolve_ref(reference));
            let id = objects.trailer().get_array("ID").and_then(|ids| ids.first()?.as_str_bytes());
            let decryptor = Decryptor::from_standard_with_password_str(&encryption, id.unwrap_or_default(), "");
            objects.decryptor = Some(decryptor.ok_or(PdfFault::Encrypted)?);
            objects.loaded.get_mut().clear();
            objects.packs.get_mut().clear();
        }
        Ok(objects)
    }

    pub fn trailer(&self) -> &Dict {
        &self.index.table.trailer
    }

    /// The object itself, or the one that it refers to. What is missing is null.
    pub fn direct(&self, object: &Object) -> Object {
        resolve_sync_with(self, object).unwrap_or(Object::Null)
    }

    pub fn entry(&self, dictionary: &Dict, key: &str) -> Object {
        dictionary.get(key).map_or(Object::Null, |value| self.direct(value))
    }

    pub fn dictionary(&self, dictionary: &Dict, key: &str) -> Option<Dict> {
        if let Object::Dict(found) = self.entry(dictionary, key) { Some(found) } else { None }
    }

    pub fn array(&self, dictionary: &Dict, key: &str) -> Vec<Object> {
        if let Object::Array(items) = self.entry(dictionary, key) { items } else { Vec::new() }
    }

    pub fn unpack(&self, stream: &Stream, room: usize) -> Result<Vec<u8>, Limit> {
        unpack(stream, self, &self.budget, room)
    }

    fn load(&self, number: u32, entry: XrefEntry) -> Option<(Object, usize)> {
        let mut object = match entry {
            XrefEntry::InFile { offset, .. } => self.parse_at(usize::try_from(offset).ok()?, number)?,
            XrefEntry::InStream { stream_num, index } => self.pack(stream_num)?.object(index).ok()?,
            XrefEntry::Free => return None,
        };
        let cost = prepare(&mut object, self);
        Some((object, cost))
    }

    fn parse_at(&self, offset: usize, number: u32) -> Option<Object> {
        let mut parser = Parser::at(self.bytes, offset.min(self.bytes.len()));
        let parsed = parser.parse_indirect(self);
        let is_picture = matches!(&parsed, Ok((_, Object::Stream(stream))) if is_picture(stream));
        // A scan is large, but its pictures are only passed over.
        const PICTURE_DISCOUNT: usize = 16;
        let length = parser.pos().saturating_sub(offset);
        self.budget.spend(if is_picture { length / PICTURE_DISCOUNT } else { length }).ok()?;
        let (reference, mut object) = parsed.ok().filter(|(reference, _)| reference.num == number)?;
        match (&mut object, &self.decryptor) {
            (Object::Stream(stream), _) if is_picture => stream.data = Vec::new(),
            (_, Some(decryptor)) => decryptor.decrypt_object(&mut object, number, reference.r#gen),
            _ => {}
        }
        Some(object)
    }

    /// A pack is a stream that holds objects. `None` if it is broken.
    fn pack(&self, number: u32) -> Option<Rc<ObjStm>> {
        if let Some(known) = self.packs.borrow().get(&number) {
            return known.clone();
        }
        let pack = self.open_pack(number).map(Rc::new);
        self.packs.borrow_mut().insert(number, pack.clone());
        pack
    }

    fn open_pack(&self, number: u32) -> Option<ObjStm> {
        let Object::Stream(stream) = self.resolve_ref(ObjRef { num: number, r#gen: 0 })? else { return None };
        let was_damaged = self.budget.take_damage();
        let data = self.unpack(&stream, Limit::PAGE_BYTES).ok()?;
        if self.budget.take_damage() {
            return None;
        }
        if was_damaged {
            self.budget.note_damage();
        }
        let count_of = |key| usize::try_from(self.entry(&stream.dict, key).as_int()?).ok();
        let count = count_of("N").filter(|&count| count <= data.len().min(Limit::OBJECTS))?;
        ObjStm::parse(data, count, count_of("First")?).ok()
    }
}

fn is_picture(stream: &Stream) -> bool {
    stream.dict.get_name("Subtype").is_some_and(|subtype| subtype.0 == "Image")
}

impl Resolve for Objects<'_> {
    fn resolve_ref(&self, reference: ObjRef) -> Option<Object> {
        self.budget.check().ok()?;
        let number = reference.num;
        let Some(entry) = self.index.table.get(number).filter(|&entry| entry != XrefEntry::Free) else {
            // A sound file may refer to an object that it does not have.
            if self.index.is_rebuilt {
                self.budget.note_damage();
            }
            return None;
        };
        if !self.loaded.borrow().contains_key(&number) {
            // While it loads it counts as broken, which ends a circle.
            self.loaded.borrow_mut().insert(number, None);
            if self.loading.get() < MAX_LOADING {
                self.loading.set(self.loading.get() + 1);
                let object = self.load(number, entry);
                self.loading.set(self.loading.get() - 1);
                self.loaded.borrow_mut().insert(number, object);
            }
        }
        let loaded = self.loaded.borrow();
        let Some((object, cost)) = &loaded[&number] else {
            self.budget.note_damage();
            return None;
        };
        self.budget.spend(*cost).ok()?;
        Some(object.clone())
    }
}

impl pdfboss_core::ObjectSource for Objects<'_> {
    fn get(&self, reference: ObjRef) -> pdfboss_core::Result<Object> {
        self.resolve_ref(reference).ok_or(pdfboss_core::Error::ObjectNotFound(reference.num, reference.r#gen))
    }

    fn stream_data(&self, stream: &Stream) -> pdfboss_core::Result<Vec<u8>> {
        self.unpack(stream, Limit::PAGE_BYTES).map_err(|limit| pdfboss_core::Error::Other(limit.to_string()))
    }
}
