/-! ## Order and finite sums -/

section
variable {K : Type u} [KleeneAlgebra K] {a b c d : K}

theorem le_rfl : a ≤ a := add_eq_right_iff_le.1 (add_idem a)

theorem le_of_eq (h : a = b) : a ≤ b := h ▸ le_rfl

theorem ge_of_eq (h : a = b) : b ≤ a := le_of_eq h.symm

theorem zero_le : 0 ≤ a := add_eq_right_iff_le.1 (zero_add a)

theorem le_add_left (h : a ≤ b) : a ≤ b + c :=
  add_eq_right_iff_le.1 ((add_assoc a b c).symm.trans (congrArg (· + c) (add_eq_right_iff_le.2 h)))

theorem le_add_right (h : a ≤ c) : a ≤ b + c := add_comm c b ▸ le_add_left h

theorem le_trans (h : a ≤ b) (k : b ≤ c) : a ≤ c := add_eq_right_iff_le.2 k ▸ le_add_left h

theorem le_antisymm (h : a ≤ b) (k : b ≤ a) : a = b :=
  (add_eq_right_iff_le.2 k).symm.trans ((add_comm b a).trans (add_eq_right_iff_le.2 h))

theorem add_le (h : a ≤ c) (k : b ≤ c) : a + b ≤ c :=
  add_eq_right_iff_le.1 (by rw [add_assoc, add_eq_right_iff_le.2 k, add_eq_right_iff_le.2 h])

theorem add_le_add (h : a ≤ b) (k : c ≤ d) : a + c ≤ b + d := add_le (le_add_left h) (le_add_right k)

theorem le_of_le_zero (h : a ≤ 0) : a ≤ b := le_trans h zero_le

/-- One more argument of an operator. -/
theorem equal_arguments {β : Type u} {f g : K → β} (a b : K) (h : f = g) (up : a ≤ b) (down : b ≤ a) : f a = g b :=
  congr h (le_antisymm up down)

/-- Below a finite sum of pieces that satisfy `Q`. -/
inductive Cover (Q : K → Prop) : K → Prop
  | piece {p} : Q p → Cover Q p
  | zero : Cover Q 0
  | add {a b : K} : Cover Q a → Cover Q b → Cover Q (a + b)
  | under {a b : K} : a ≤ b → Cover Q b → Cover Q a

theorem Cover.bound {Q : K → Prop} (h : Cover Q a) (k : ∀ p, Q p → p ≤ c) : a ≤ c :=
  h.rec (k _) zero_le (fun _ _ => add_le) fun h _ => le_trans h

end
