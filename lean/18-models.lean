/-! ## The classes have models

So a theorem about all algebras of a class is not true for want of any. No export needs this file. -/

/-- A set of words. -/
def Language (α : Type u) := List α → Prop

namespace Language
variable {α : Type u}

def concatenation (a b : Language α) : Language α := fun w => ∃ x y, a x ∧ b y ∧ w = x ++ y

inductive Iteration (a : Language α) : List α → Prop
  | empty : Iteration a []
  | more {x y} : a x → Iteration a y → Iteration a (x ++ y)

theorem ext {a b : Language α} (h : ∀ w, a w ↔ b w) : a = b := funext fun w => propext (h w)

instance : KleeneAlgebra (Language α) where
  zero := fun _ => False
  one := (· = [])
  add a b := fun w => a w ∨ b w
  mul := concatenation
  le a b := ∀ w, a w → b w
  kstar := Iteration
  add_assoc _ _ _ := ext fun _ => or_assoc
  add_comm _ _ := ext fun _ => or_comm
  add_idem _ := ext fun _ => or_self_iff
  zero_add _ := ext fun _ => ⟨(·.elim False.elim id), .inr⟩
  add_eq_right_iff_le := ⟨fun h w k => (congrFun h w).mp (.inl k), fun h => ext fun w => ⟨(·.elim (h w) id), .inr⟩⟩
  mul_assoc _ _ _ := ext fun _ =>
    ⟨fun ⟨_, z, ⟨x, y, a, b, e⟩, c, f⟩ => ⟨x, y ++ z, a, ⟨y, z, b, c, rfl⟩, by rw [f, e, List.append_assoc]⟩,
     fun ⟨x, _, a, ⟨y, z, b, c, e⟩, f⟩ => ⟨x ++ y, z, ⟨x, y, a, b, rfl⟩, c, by rw [f, e, List.append_assoc]⟩⟩
  one_mul _ := ext fun w => ⟨fun ⟨_, _, (e : _ = []), a, f⟩ => by rwa [f, e], fun a => ⟨[], w, rfl, a, rfl⟩⟩
  mul_one _ := ext fun w =>
    ⟨fun ⟨_, _, a, (e : _ = []), f⟩ => by rwa [f, e, List.append_nil], fun a => ⟨w, [], a, rfl, w.append_nil.symm⟩⟩
  zero_mul _ := ext fun _ => ⟨fun ⟨_, _, h, _⟩ => h, False.elim⟩
  mul_zero _ := ext fun _ => ⟨fun ⟨_, _, _, h, _⟩ => h, False.elim⟩
  left_distrib _ _ _ := ext fun _ =>
    ⟨fun ⟨x, y, a, h, e⟩ => h.imp (⟨x, y, a, ·, e⟩) (⟨x, y, a, ·, e⟩),
     (·.elim (fun ⟨x, y, a, b, e⟩ => ⟨x, y, a, .inl b, e⟩) fun ⟨x, y, a, c, e⟩ => ⟨x, y, a, .inr c, e⟩)⟩
  right_distrib _ _ _ := ext fun _ =>
    ⟨fun ⟨x, y, h, c, e⟩ => h.imp (⟨x, y, ·, c, e⟩) (⟨x, y, ·, c, e⟩),
     (·.elim (fun ⟨x, y, a, c, e⟩ => ⟨x, y, .inl a, c, e⟩) fun ⟨x, y, b, c, e⟩ => ⟨x, y, .inr b, c, e⟩)⟩
  one_le_kstar _ := fun _ (e : _ = []) => e ▸ .empty
  mul_kstar_le_kstar _ := fun _ ⟨_, _, a, later, e⟩ => e ▸ .more a later
  kstar_mul_le_kstar _ := by
    rintro _ ⟨_, y, earlier, a, rfl⟩
    induction earlier with
    | empty => exact (congrArg _ y.append_nil).mp (Iteration.more a .empty)
    | more first _ ih => exact List.append_assoc .. ▸ .more first ih
  mul_kstar_le_self _ _ h := by
    rintro _ ⟨x, _, b, later, rfl⟩
    induction later generalizing x with
    | empty => exact x.append_nil.symm ▸ b
    | more first _ ih => exact List.append_assoc .. ▸ ih _ (h _ ⟨_, _, b, first, rfl⟩)
  kstar_mul_le_self _ _ h := by
    rintro _ ⟨_, y, earlier, b, rfl⟩
    induction earlier with
    | empty => exact b
    | more first _ ih => exact h _ ⟨_, _, first, ih, List.append_assoc ..⟩

end Language

/-- Whether a language has any pomset. It has the exchange law, and so is a bi-Kleene algebra too. -/
instance : ConcurrentKleeneAlgebra Bool where
  zero := false
  one := true
  add := or
  mul := and
  par := and
  kstar _ := true
  pstar _ := true
  add_assoc := by decide
  add_comm := by decide
  add_idem := by decide
  zero_add := by decide
  add_eq_right_iff_le := by decide
  mul_assoc := by decide
  one_mul := by decide
  mul_one := by decide
  zero_mul := by decide
  mul_zero := by decide
  left_distrib := by decide
  right_distrib := by decide
  one_le_kstar := by decide
  mul_kstar_le_kstar := by decide
  kstar_mul_le_kstar := by decide
  mul_kstar_le_self := by decide
  kstar_mul_le_self := by decide
  par_comm := by decide
  par_assoc := by decide
  one_par := by decide
  zero_par := by decide
  par_add := by decide
  one_le_pstar := by decide
  par_pstar_le_pstar := by decide
  pstar_par_le_self := by decide
  exchange := by decide

example : BiKleeneAlgebra Bool := inferInstance

example : (0 : Bool) ≠ 1 := by decide
