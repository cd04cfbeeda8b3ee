//! Writes a table as a constant expression.

use monic_runtime::__private::{Cells, Classes, Layout, States, Table};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::variant_name;

pub struct TableWriter<'a> {
    private: &'a TokenStream,
    statics: Vec<TokenStream>,
}

impl<'a> TableWriter<'a> {
    pub fn new(private: &'a TokenStream) -> Self {
        Self { private, statics: Vec::new() }
    }

    /// The items that the tables refer to.
    pub fn into_statics(self) -> TokenStream {
        self.statics.into_iter().collect()
    }

    pub fn table(&mut self, table: Table) -> TokenStream {
        let private = self.private;
        let layout = self.layout(table.layout);
        let States { initial, ends, stride, passing } = table.states;
        let passing = match passing {
            Some(count) => quote!(::core::option::Option::Some(#count)),
            None => quote!(::core::option::Option::None),
        };
        quote!(#private::Table {
            states: #private::States { initial: #initial, ends: [#(#ends),*], stride: #stride, passing: #passing },
            layout: #private::Layout::#layout,
        })
    }

    fn layout(&mut self, layout: Layout) -> TokenStream {
        match layout {
            Layout::Shift { classes, rows } => {
                let classes = self.classes(classes);
                let rows = rows.iter().map(|&row| Literal::u64_unsuffixed(row));
                quote!(Shift { classes: #classes, rows: &[#(#rows),*] })
            }
            Layout::Dense { classes, state_bits, cells } => {
                let classes = self.classes(classes);
                let cells = self.cells(cells);
                quote!(Dense { classes: #classes, state_bits: #state_bits, cells: #cells })
            }
            Layout::Diagram { cells } => {
                let cells = self.cells(cells);
                quote!(Diagram { cells: #cells })
            }
        }
    }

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
