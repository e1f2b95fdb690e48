//! X3D's XML encoding.

use std::borrow::Cow;

use super::builder::SceneBuilder;
use crate::error::Parsed;
use crate::xml::{Tag, Xml};

/// Attributes that are no fields.
const STRUCTURAL: [&str; 3] = ["DEF", "USE", "containerField"];

pub fn read<'a>(text: &'a str, builder: &mut SceneBuilder<'a, '_>) -> Parsed {
    let mut xml = Xml::new(text);
    xml.root("X3D")?;
    contents(&mut xml, builder, "")
}

/// Reads the rest of the present element, whose nodes are in the field `container`.
fn contents<'a>(xml: &mut Xml<'a>, builder: &mut SceneBuilder<'a, '_>, container: &str) -> Parsed {
    let mut source = Cow::Borrowed("");
    while let Some(tag) = xml.child_after(&mut source)? {
        element(xml, builder, &tag, container)?;
    }
    if !source.trim().is_empty() {
        builder.field("source", &[&source]);
    }
    Ok(())
}

fn element<'a>(
    xml: &mut Xml<'a>,
    builder: &mut SceneBuilder<'a, '_>,
    tag: &Tag<'a>,
    container: &str,
) -> Parsed {
    let optional = |name| tag.text(name).unwrap_or_default();
    match tag.name {
        "Scene" | "ProtoInterface" | "ProtoBody" | "IS" => return contents(xml, builder, ""),
        "field" | "fieldValue" => {
            let (name, words) =
                (tag.require("name")?, ["accessType", "type", "value"].map(optional));
            if words != [""; 3] {
                builder.field(name, &words);
            }
            return contents(xml, builder, name);
        }
        "ProtoDeclare" | "ExternProtoDeclare" => {
            builder.begin_prototype(
                if tag.name == "ProtoDeclare" { "PROTO" } else { "EXTERNPROTO" },
                tag.require("name")?,
            );
            if let Some(url) = tag.text("url") {
                builder.field("url", &[url]);
            }
            contents(xml, builder, "")?;
            builder.end_prototype();
            return Ok(());
        }
        "head" => {}
        "connect" => builder.field(tag.require("nodeField")?, &["IS", optional("protoField")]),
        "ROUTE" => {
            let end = |names: [&str; 2]| {
                Ok([tag.require(names[0])?.to_string(), tag.require(names[1])?.to_string()])
            };
            let ends: [Parsed<_>; 2] = [["fromNode", "fromField"], ["toNode", "toField"]].map(end);
            let [from, to] = ends;
            builder.route_names([from?, to?], tag.place);
        }
        "IMPORT" => {
            let exported = tag.text("importedDEF").unwrap_or(optional("exportedDEF"));
            builder.import(
                tag.text("AS").unwrap_or(exported),
                &format!("{}.{exported}", optional("inlineDEF")),
            );
        }
        "EXPORT" => builder.field("EXPORT", &["localDEF", "AS"].map(optional)),
        kind => {
            let (is_instance, container) =
                (kind == "ProtoInstance", tag.text("containerField").unwrap_or(container));
            let given = |name| tag.text(name).filter(|text| !text.is_empty());
            if let Some(name) = given("USE") {
                builder.use_name(name, container, tag.place);
                return xml.skip();
            }
            builder.begin_node(
                if is_instance { tag.require("name")? } else { kind },
                given("DEF"),
                container,
            );
            for (name, value) in tag
                .attributes()
                .filter(|(name, _)| !STRUCTURAL.contains(name) && (!is_instance || *name != "name"))
            {
                builder.field(name, &[value]);
            }
            contents(xml, builder, "")?;
            builder.end();
            return Ok(());
        }
    }
    xml.skip()
}
