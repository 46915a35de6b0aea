/-! ## Guarded strings

An expression is below `v` if all its guarded strings are, for reasons that come from a finite stock. -/

/-- An atom, and then actions with the atom after each. -/
structure Word (K : Type u) where
  atom : K
  steps : List (Term × K)

inductive Repeats {α : Type u} (R : α → α → Prop) : α → α → Prop
  | stop {c} : Repeats R c c
  | again {c d e} : R c d → Repeats R d e → Repeats R c e

section
variable {K : Type u} [KleeneAlgebra K] {M : Model K} {stock : List K}

/-- `e` reads the beginning of one word and leaves the other. -/
def Model.Reads (M : Model K) (e : Regex) : Word K → Word K → Prop :=
  e.rec (fun _ _ => False) Eq (fun a c d => c.steps = (a, d.atom) :: d.steps)
    (fun n holds c d => c = d ∧ M.truth c.atom n = holds) (fun _ _ R S c d => R c d ∨ S c d)
    (fun _ _ R S c d => ∃ middle, R c middle ∧ S middle d) fun _ => Repeats

def Model.Matches (M : Model K) (e : Regex) (c : Word K) : Prop := ∃ d, M.Reads e c d ∧ d.steps = []

/-- The word of `x` and `steps` is `0`, or is below `v` by way of a bound from `stock` after each action. -/
def Model.Bounded (M : Model K) (stock : List K) (steps : List (Term × K)) : (x v : K) → Prop :=
  steps.rec (· ≤ ·) fun step _ later x v =>
    have p := M.mul (M.mul x (M.action step.1)) step.2
    M.IsAtom step.2 → p ≤ 0 ∨ ∃ next ∈ stock, M.mul p next ≤ v ∧ later step.2 next

theorem bounded_mono {steps x v w} (below : v ≤ w) : M.Bounded stock steps x v → M.Bounded stock steps x w :=
  steps.casesOn (le_trans · below) fun _ _ h atom =>
    (h atom).imp_right (·.imp fun _ k => ⟨k.1, le_trans k.2.1 below, k.2.2⟩)

theorem bounded_zero {steps x v} (h : x ≤ 0) : M.Bounded stock steps x v :=
  steps.casesOn (le_of_le_zero h) fun _ _ _ => .inl (zero_mul_le (zero_mul_le h))

/-- The nodes, of finitely many, that bound all words in `L`. -/
def Model.Serves (M : Model K) (stock atoms sums : List K) (L : Word K → Prop) (s : Node K) : Prop :=
  (s.known ∈ atoms ∧ M.IsAtom s.known) ∧ s.bound ∈ sums ∧ ∀ steps,
  L ⟨s.known, steps⟩ → M.Bounded stock steps s.known s.bound

theorem serves_triple {atoms sums : List K} (cover : Cover (fun x => x ∈ atoms ∧ M.IsAtom x) 1)
    (best : ∀ p v, ∃ b ∈ sums, M.mul p b ≤ v ∧ ∀ x ∈ stock, M.mul p x ≤ v → x ≤ b) (e : Regex) {L R : Word K → Prop}
    (h : ∀ c d, M.Reads e c d → R d → L c) :
    M.Triple (M.Serves stock atoms sums L) (M.eval e) (M.Serves stock atoms sums R) := by
  induction e generalizing L R with
  | zero => exact fun _ _ => .under (mul_zero_le le_rfl) .zero
  | one => exact fun s m => sends_stay ⟨m.1, m.2.1, fun _ k => m.2.2 _ (h _ _ rfl k)⟩ (suffixed_le le_rfl)
  | test n holds =>
    intro s m
    have small : M.mul s.known ((M.test n).side holds) ≤ s.known := suffixed_le (Test.le_one ..)
    by_cases passes : M.truth s.known n = holds
    · exact sends_stay ⟨m.1, m.2.1, fun _ k => m.2.2 _ (h _ _ ⟨rfl, passes⟩ k)⟩ small
    · exact .under (Test.excludes _ passes (le_trans small (le_truth m.1.2 n)) (prefixed_le m.1.2.small)) .zero
  | action a =>
    refine fun s m => .under (ge_of_eq M.one_right) (cover.after fun y atom => ?_)
    let p := M.mul (M.mul s.known (M.action a)) y
    by_cases impossible : p ≤ 0
    · exact .under impossible .zero
    obtain ⟨b, listed, leads, greatest⟩ := best p s.bound
    refine .piece ⟨p, ⟨y, b⟩, ⟨atom, listed, fun steps k => ?_⟩, leads,
      le_trans (mul_le_right (atom.2.firm le_rfl)) (ge_of_eq M.assoc)⟩
    obtain ⟨next, m, below, later⟩ := (m.2.2 ((a, y) :: steps) (h _ ⟨y, steps⟩ rfl k) atom.2).resolve_left impossible
    exact bounded_mono (greatest next m below) later
  | add _ _ i j =>
    exact fun s m => .under (le_of_eq M.add_right)
      (.add (i (fun c d k => h c d (.inl k)) s m) (j (fun c d k => h c d (.inr k)) s m))
  | mul _ g i j =>
    exact fun s m => .under (ge_of_eq M.assoc) <| sends_then
      (i (R := fun c => ∃ d, M.Reads g c d ∧ R d) (fun c middle k ⟨d, l, r⟩ => h c d ⟨middle, k, l⟩ r) s m)
      (j fun _ d k r => ⟨d, k, r⟩)
  | star f i =>
    let I c := ∃ d, Repeats (M.Reads f) c d ∧ R d
    have loop := triple_star (all := atoms.flatMap fun x => sums.map (Node.mk x))
      (fun t m => List.mem_flatMap.2 ⟨t.known, m.1.1, List.mem_map_of_mem m.2.1⟩)
      (i (L := I) (R := I) fun _ _ k r => r.imp fun _ r => ⟨.again k r.1, r.2⟩)
    exact fun s m => .under (ge_of_eq M.one_right) <| sends_then
      (loop s ⟨m.1, m.2.1, fun _ ⟨d, k, r⟩ => m.2.2 _ (h _ d k r)⟩)
      fun t m => sends_stay ⟨m.1, m.2.1, fun _ r => m.2.2 _ ⟨_, .stop, r⟩⟩ (suffixed_le le_rfl)

theorem le_of_words {e v} (h : ∀ c : Word K, M.IsAtom c.atom → M.Matches e c →
    c.atom ≤ 0 ∨ ∃ b ∈ stock, b ≤ v ∧ M.Bounded stock c.steps c.atom b) : M.eval e ≤ v := by
  obtain ⟨atoms, cover⟩ := (cover_one M M.count).finite
  replace cover := cover atoms fun _ => id
  obtain ⟨sums, best⟩ := best_sums M.toProduct stock
  obtain ⟨b, listed, below, greatest⟩ := best 1 v
  have triple := serves_triple cover best e (L := M.Matches e) (R := (·.steps = [])) fun _ d k r => ⟨d, k, r⟩
  refine le_trans (ge_of_eq M.one_left) (Cover.bound
    (cover.before fun x atom => triple ⟨x, b⟩ ⟨atom, listed, ?_⟩ :
      M.Sends ⟨1, b⟩ _ (M.Serves stock atoms sums (·.steps = []))) ?_)
  · exact fun steps k => (h ⟨x, steps⟩ atom.2 k).elim bounded_zero fun ⟨w, m, l, k⟩ =>
      bounded_mono (greatest w m (le_trans (le_of_eq M.one_left) l)) k
  · exact fun _ ⟨_, _, m, leads, l⟩ => le_trans l <| le_trans (mul_le_right (m.2.2 [] rfl)) <|
      le_trans leads (le_trans (ge_of_eq M.one_left) below)

end
