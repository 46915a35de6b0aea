/-! ## Views: a term in which no operand of the other product is empty -/

def Term.nullable (e : Term) : Bool :=
  e.rec false true (fun _ => false) (fun _ _ => false) (fun _ _ => .or') (fun _ _ _ => .and') fun _ _ _ => true

/-- `e` is this, or the sum of `1` and this. -/
def Term.nonempty (e : Term) : Term :=
  e.rec .zero .zero .letter .test (fun f g x y => branch (add f g).nullable (x.plus y) (add f g))
    (fun b f g x y => branch (mul b f g).nullable ((x.times b g).plus y) (mul b f g)) fun b f x => x.times b (star b f)

/-- Whether `e` is a product of the `other` kind, with two operands that are not nullable. -/
def Term.isComposite (other : Bool) (e : Term) : Bool :=
  e.rec false false (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
    (fun b f g left right => (same b other).and' (branch f.nullable right (branch g.nullable left true))) fun _ _ _ =>
    false

def Term.viewed (other : Bool) (e : Term) : Term :=
  e.rec .zero .one .letter .test (fun _ _ => add)
    (mul := fun b f g x y => branch (same b other)
      (branch ((mul b f g).isComposite other) (mul b f g) <|
        ((branch g.nullable x zero).plus (branch f.nullable y zero)).plus (f.nonempty.times b g.nonempty))
      (mul b x y))
    (star := fun b f x => branch (same b other) ((one.plus x).plus (f.nonempty.times b (star b f).nonempty)) (star b x))

section
variable {K : Type u} [KleeneAlgebra K] {ρ : Reading K} {P : Product K} {e : Term} {a c : K}

theorem nonempty_le : ρ.value e.nonempty ≤ ρ.value e ∧ (e.nullable = true → 1 ≤ ρ.value e) := by
  induction e with
  | one => exact ⟨zero_le, fun _ => le_rfl⟩
  | add _ _ i j =>
    exact ⟨branch_cases (ρ.value · ≤ _) (fun _ => le_trans (le_of_eq value_plus) (add_le_add i.1 j.1)) fun _ => le_rfl,
      fun h => (either h).elim (le_add_left <| i.2 ·) (le_add_right <| j.2 ·)⟩
  | mul _ _ _ i j =>
    exact ⟨branch_cases (ρ.value · ≤ _) (fun h => le_trans (le_of_eq value_plus) <|
        add_le (le_trans (le_of_eq value_times) (mul_le_left i.1)) (le_trans j.1 (le_prefixed (i.2 (both h).1))))
          fun _ => le_rfl,
      fun h => le_trans (j.2 (both h).2) (le_prefixed (i.2 (both h).1))⟩
  | star _ _ i =>
    exact ⟨le_trans (le_of_eq value_times) (le_trans (mul_le_left i.1) (Product.unfold_left _)), fun _ =>
      Product.one_le_star _⟩
  | _ => exact ⟨le_rfl, never⟩

/-- A product is bounded by what it is with the first factor empty, and with that not empty. -/
theorem split_first {b : Bool} {x y : K} (h : a ≤ branch b 1 0 + x) (empty : b = true → y ≤ c) (other : P.mul x y ≤ c) :
    P.mul a y ≤ c :=
  le_trans (mul_le_left h) <| add_mul_le
    (branch_cases (P.mul · y ≤ c) (le_trans (le_of_eq P.one_left) <| empty ·) fun _ => zero_mul_le le_rfl) other

theorem le_nonempty : ρ.value e ≤ branch e.nullable 1 0 + ρ.value e.nonempty := by
  have cases {e x : Term} (h : e.nullable = true → ρ.value e ≤ 1 + ρ.value x) :
      ρ.value e ≤ branch e.nullable 1 0 + ρ.value (branch e.nullable x e) := by
    revert h
    exact e.nullable.casesOn (fun _ => le_add_right le_rfl) (· rfl)
  have weaken {b} {a x : K} (h : a ≤ branch b 1 0 + x) : a ≤ 1 + x :=
    le_trans h (add_le_add (branch_cases (· ≤ _) (fun _ => le_rfl) fun _ => zero_le) le_rfl)
  induction e with
  | one => exact le_add_left le_rfl
  | add _ _ i j =>
    refine cases fun _ => ?_
    rw [value_plus]
    exact add_le (le_trans (weaken i) (add_le_add le_rfl (le_add_left le_rfl)))
      (le_trans (weaken j) (add_le_add le_rfl (le_add_right le_rfl)))
  | mul _ _ _ i j =>
    refine cases fun _ => ?_
    rw [value_plus, value_times]
    exact split_first i (fun _ => le_trans (weaken j) (add_le_add le_rfl (le_add_right le_rfl)))
      (le_add_right (le_add_left le_rfl))
  | star b f i =>
    refine le_trans ?_ (add_le_add le_rfl (ge_of_eq value_times))
    let P := ρ.product b
    exact star_le (P := P.mirrored) (le_add_left le_rfl) <| add_mul_le (P := P)
      (le_trans (le_of_eq P.one_left) (le_trans (weaken i) (add_le_add le_rfl (le_suffixed P.one_le_star))))
      (le_add_right (regroup_right (mul_le_right P.unfold_right)))
  | _ => exact le_add_right le_rfl

theorem le_viewed {other} : ρ.value e ≤ ρ.value (e.viewed other) := by
  have chosen {b} {a} {x : Term} (h : b = true) (k : a ≤ ρ.value x) : a ≤ ρ.value (branch b x .zero) := h ▸ k
  induction e with
  | add _ _ i j => exact add_le_add i j
  | mul b _ _ i j =>
    refine branch_cases (_ ≤ ρ.value ·) (fun _ => branch_cases (_ ≤ ρ.value ·) (fun _ => le_rfl) fun _ => ?_) fun _ =>
      mul_le_mul i j
    rw [value_plus, value_plus, value_times]
    exact split_first le_nonempty (fun h => le_add_left (le_add_right (chosen h j))) <|
      split_first (P := (ρ.product b).mirrored) le_nonempty
        (fun h => le_add_left (le_add_left (chosen h (le_trans nonempty_le.1 i)))) (le_add_right le_rfl)
  | star b f i =>
    refine branch_cases (_ ≤ ρ.value ·) (fun _ => ?_) fun _ => star_le_star i
    rw [value_plus, value_plus, value_times]
    exact le_trans (le_nonempty (e := .star b f)) <| add_le (le_add_left (le_add_left le_rfl)) <|
      le_trans (le_of_eq value_times) <| split_first (P := (ρ.product b).mirrored) (le_nonempty (e := .star b f))
        (fun _ => le_add_left (le_add_right (le_trans nonempty_le.1 i))) (le_add_right le_rfl)
  | _ => exact le_rfl

end

/-- A term is below its view, whose atoms are products of the `other` kind. -/
def Rule.view {threads} (other : Bool) : Rule.{u} threads where
  accepts _ fact := (fact.lower.viewed other).equals fact.upper
  sound ρ _ _ _ _ h := le_trans le_viewed (le_of_eq (congrArg ρ.value (Term.equals_spec h)))
