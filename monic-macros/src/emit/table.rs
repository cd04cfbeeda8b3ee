//! Writes a table as a constant expression.

use monic_automata::Encoding;
use monic_runtime::__private::{Cells, Classes, Layout, States};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::variant_name;

pub struct TableCode {
    /// The items that `table` refers to.
    pub statics: TokenStream,
    pub table: TokenStream,
}

pub fn code(encoding: &Encoding, private: &TokenStream) -> TableCode {
    let mut writer = Writer { private, statics: Vec::new() };
    let table = encoding.with_table(|table| {
        let layout = match table.layout {
            Layout::Shift { classes, rows } => {
                let classes = writer.classes(classes);
                let rows = rows.iter().map(|&row| Literal::u64_unsuffixed(row));
                quote!(Shift { classes: #classes, rows: &[#(#rows),*] })
            }
            Layout::Dense { classes, state_bits, cells } => {
                let classes = writer.classes(classes);
let cells = writer.cells(cells);
                quote!(Dense { classes: #classes, state_bits: #state_bits, cells: #cells })
            }
            Layout::Diagram { cells } => {
                let cells = writer.cells(cells);
                quote!(Diagram { cells: #cells })
            }
        };
        let States { initial, ends, stride, passing } = table.states;
        let passing = match passing {
            Some(count) => quote!(::core::option::Option::Some(#count)),
            None => quote!(::core::option::Option::None),
        };
        quote!(#private::Table {
            states: #private::States { initial: #initial, ends: [#(#ends),*], stride: #stride, passing: #passing },
            layout: #private::Layout::#layout,
        })
    });
    TableCode { statics: writer.statics.into_iter().collect(), table }
}

struct Writer<'a> {
    private: &'a TokenStream,
    statics: Vec<TokenStream>,
}

impl Writer<'_> {
    /// In a static, because a constant's data may be copied into every codegen unit that uses it.
    fn bytes(&mut self, bytes: &[u8]) -> TokenStream {
        let name = format_ident!("__MONIC_TABLE_{}", self.statics.len());
        let length = bytes.len();
        let bytes = Literal::byte_string(bytes);
        self.statics.push(quote!(static #name: [::core::primitive::u8; #length] = *#bytes;));
        quote!(&#name)
    }

    fn cells(&mut self, cells: Cells) -> TokenStream {
        let private = self.private;
        let bytes = self.bytes(cells.bytes);
        let width = variant_name(cells.width);
        quote!(#private::Cells { width: #private::Width::#width, bytes: #bytes })
    }

    fn classes(&mut self, classes: Classes) -> TokenStream {
        let private = self.private;
        let levels = classes.0.iter().map(|level| {
            let class_bits = level.class_bits;
            let next = self.bytes(level.next);
            quote!(#private::Level { class_bits: #class_bits, next: #next })
        });
        quote!(#private::Classes(&[#(#levels),*]))
    }
}
