/-! ## Terms, and what they stand for -/

/-- Letters and tests have numbers. A product or a star is the parallel one if it is `beside`. -/
inductive Term
  | zero
  | one
  | letter (n : Nat)
  | test (n : Nat) (holds : Bool)
  | add (e f : Term)
  | mul (beside : Bool) (e f : Term)
  | star (beside : Bool) (e : Term)

def Term.seq := Term.mul false

def Term.par := Term.mul true

def Term.loop := Term.star false

def Term.fork := Term.star true

def Term.left (e : Term) : Term :=
  e.rec .zero .zero (fun _ => .zero) (fun _ _ => .zero) (fun f _ _ _ => f) (fun _ f _ _ _ => f) fun _ f _ => f

def Term.right (e : Term) : Term :=
  e.rec .zero .zero (fun _ => .zero) (fun _ _ => .zero) (fun _ g _ _ => g) (fun _ _ g _ _ => g) fun _ _ _ => .zero

def Term.equals (e : Term) : Term → Bool :=
  e.rec
    (zero := Term.rec true false (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ _ => false) fun _ _ _ => false)
    (one := Term.rec false true (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ _ => false) fun _ _ _ => false)
    (letter := fun n => Term.rec false false n.beq (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ _ => false) fun _ _ _ => false)
    (test := fun n b => Term.rec false false (fun _ => false) (fun m c => (n.beq m).and' (same b c))
      (fun _ _ _ _ => false) (fun _ _ _ _ _ => false) fun _ _ _ => false)
    (add := fun _ _ left right => Term.rec false false (fun _ => false) (fun _ _ => false)
      (fun g h _ _ => (left g).and' (right h)) (fun _ _ _ _ _ => false) fun _ _ _ => false)
    (mul := fun b _ _ left right => Term.rec false false (fun _ => false) (fun _ _ => false)
      (fun _ _ _ _ => false) (fun c g h _ _ => (same b c).and' ((left g).and' (right h))) fun _ _ _ => false)
    (star := fun b _ body => Term.rec false false (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ _ => false) fun c g _ => (same b c).and' (body g))

theorem Term.equals_spec {e f : Term} : e.equals f = true → e = f := by
  induction e generalizing f with
  | zero => cases f with
    | zero => exact fun _ => rfl
    | _ => exact never
  | one => cases f with
    | one => exact fun _ => rfl
    | _ => exact never
  | letter => cases f with
    | letter => exact fun h => congrArg _ (Nat.eq_of_beq_eq_true h)
    | _ => exact never
  | test => cases f with
    | test => exact fun h => congr (congrArg _ (Nat.eq_of_beq_eq_true (both h).1)) (same_spec (both h).2)
    | _ => exact never
  | add _ _ i j => cases f with
    | add => exact fun h => congr (congrArg _ (i (both h).1)) (j (both h).2)
    | _ => exact never
  | mul _ _ _ i j => cases f with
    | mul => exact fun h => have k := both (both h).2; congr (congr (congrArg _ (same_spec (both h).1)) (i k.1)) (j k.2)
    | _ => exact never
  | star _ _ i => cases f with
    | star => exact fun h => congr (congrArg _ (same_spec (both h).1)) (i (both h).2)
    | _ => exact never

/-- A test with its complement, described without a product, so that it is one for each product. -/
structure Test (K : Type u) [KleeneAlgebra K] where
  side : Bool → K
  total : side true + side false = 1
  apart {x} : x ≤ side true → x ≤ side false → x ≤ 0

/-- What terms stand for. In a mere Kleene algebra, `parallel` is the one product that there is. -/
structure Reading (K : Type u) [KleeneAlgebra K] where
  parallel : Product K
  letters : List K
  tests : List (Test K)

/-- That `lower ≤ upper`. -/
structure Fact where
  lower : Term
  upper : Term

section
variable {K : Type u} [KleeneAlgebra K]

def Test.always : Test K := ⟨fun b => branch b 1 0, (add_comm ..).trans (zero_add _), fun _ => id⟩

def Test.of {p q : K} (h : IsTest p q) : Test K where
  side b := branch b p q
  total := h.1
  apart yes no := le_trans (le_prefixed (P := .sequential) (ge_of_eq h.1))
    (add_mul_le (le_trans (mul_le_right no) (le_of_eq h.2.1)) (le_trans (mul_le_right yes) (le_of_eq h.2.2)))

def Reading.product (ρ : Reading K) (beside : Bool) : Product K := branch beside ρ.parallel .sequential

def Reading.value (ρ : Reading K) (e : Term) : K :=
  e.rec 0 1 (nth ρ.letters · 0) (fun n => (nth ρ.tests n .always).side) (fun _ _ x y => x + y)
    (fun beside _ _ => (ρ.product beside).mul) fun beside _ => (ρ.product beside).star

def Reading.Holds (ρ : Reading K) (fact : Fact) : Prop := ρ.value fact.lower ≤ ρ.value fact.upper

def Reading.Commutes (ρ : Reading K) : Prop := ∀ a b, ρ.parallel.mul a b = ρ.parallel.mul b a

end
