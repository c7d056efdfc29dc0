//! Early errors and bindings of imports and exports.

use rustc_hash::FxHashSet;

use super::{Analysis, Checked, reject};
use crate::{
    base::linkage::{Export, Exported, Import, Linkage},
    syntax::{ast::Identifier, scope::BindingKind},
};

impl Analysis<'_> {
    pub(super) fn declare_imports(&mut self, linkage: &Linkage) -> Checked {
        for Import { local, .. } in &linkage.imports {
            self.declare(&Identifier { name: local.text.clone(), span: local.span }, BindingKind::Import, 0)?;
            self.scope.update(&local.text, |binding| binding.is_captured = true);
        }
        Ok(())
    }

    /// What is exported is kept in the module's record, where other modules can reach it.
    pub(super) fn check_exports(&mut self, linkage: &Linkage) -> Checked {
        let mut names = FxHashSet::default();
        for Export { name, from } in &linkage.exports {
            if !names.insert(&name.text) {
                return reject(name.span, format!("Duplicate export of '{}'", name.text));
            }
            if let Exported::Local(local) = from
                && !self.scope.update(&local.text, |binding| binding.is_captured = true)
            {
                return reject(local.span, format!("Export '{}' is not defined in module", local.text));
            }
        }
        Ok(())
    }
}
