/-! ## Boolean functions, as reduced ordered decision diagrams

Only their meaning is proved. That they are ordered and reduced is what makes a tautology `leaf true`. -/

inductive Guard
  | leaf (value : Bool)
  | node (test : Nat) (no yes : Guard)

def Guard.Under (σ : Nat → Bool) (g : Guard) : Prop := g.rec (· = true) fun v _ _ no yes => branch (σ v) yes no

def Guard.isLeaf (b : Bool) (g : Guard) : Bool := g.rec (same · b) fun _ _ _ _ _ => false

def Guard.equals (f : Guard) : Guard → Bool :=
  f.rec isLeaf fun v _ _ no yes => Guard.rec (fun _ => false) fun w g h _ _ => (v.beq w).and' ((no g).and' (yes h))

/-- Evaluates `g` first, so that the kernel sees equal diagrams as one and the same. -/
def Guard.evaluated (g : Guard) (use : Guard → Guard) : Guard :=
  g.rec (fun b => b.rec (use (.leaf false)) (use (.leaf true))) fun v no yes _ _ => use (.node v no yes)

def Guard.decision (v : Nat) (no yes : Guard) : Guard :=
  no.evaluated fun no => yes.evaluated fun yes => branch (no.equals yes) no (.node v no yes)

def Guard.negated (g : Guard) : Guard := g.rec (fun b => .leaf (same b false)) fun v _ _ => decision v

/-- The disjunction if `true` is `decisive`, and otherwise the conjunction. -/
def Guard.merged (decisive : Bool) (f : Guard) : Guard → Guard :=
  f.rec (fun b g => branch (same b decisive) (.leaf b) g) fun v f0 f1 no yes =>
    Guard.rec (fun b => branch (same b decisive) (.leaf b) (.node v f0 f1)) fun w g0 g1 no' yes' =>
      branch (v.beq w) (decision v (no g0) (yes g1)) <|
        branch (v.ble w) (decision v (no (.node w g0 g1)) (yes (.node w g0 g1))) (decision w no' yes')

def Guard.union := Guard.merged true

def Guard.inter := Guard.merged false

def Guard.ofAny {α} (l : List α) (f : α → Guard) : Guard := l.rec (.leaf false) fun x _ => (f x).union

def Guard.ofAll {α} (l : List α) (f : α → Guard) : Guard := l.rec (.leaf true) fun x _ => (f x).inter

def Guard.provided (b : Bool) (g : Guard) : Guard := b.rec (.leaf false) g

/-- Whether `f` implies `g` or `h`. The last is not looked at if `g` will do. -/
def Guard.entails (f g h : Guard) : Bool := ((f.negated.union g).union h).isLeaf true

section
variable {σ : Nat → Bool} {f g h : Guard}

theorem Guard.isLeaf_spec {b} : g.isLeaf b = true → g = .leaf b :=
  g.casesOn (fun _ h => congrArg _ (same_spec h)) fun _ _ _ => never

theorem Guard.equals_sound : f.equals g = true → f = g := by
  induction f generalizing g with
  | leaf => exact fun h => (isLeaf_spec h).symm
  | node _ _ _ i j => cases g with
    | leaf => exact never
    | node =>
      intro h
      have k := both (both h).2
      exact congr (congr (congrArg _ (Nat.eq_of_beq_eq_true (both h).1)) (i k.1)) (j k.2)

theorem Guard.evaluated_eq {use} : g.evaluated use = use g := g.casesOn (fun b => b.casesOn rfl rfl) fun _ _ _ => rfl

theorem under_decision {v} : (Guard.decision v f g).Under σ = branch (σ v) (g.Under σ) (f.Under σ) := by
  rw [Guard.decision, Guard.evaluated_eq, Guard.evaluated_eq]
  refine branch_cases (Guard.Under σ · = _) (fun h => ?_) fun _ => rfl
  cases Guard.equals_sound h
  cases σ v <;> rfl

theorem under_negated (h : g.negated.Under σ) : ¬g.Under σ := by
  induction g with
  | leaf b => exact fun k : b = true => never ((same_spec h).symm.trans k)
  | node v _ _ i j =>
    replace h := under_decision.mp h
    show ¬branch (σ v) _ _
    revert h
    exact (σ v).casesOn i j

/-- For any connective `C` of which `decisive` is the zero and the other constant the unit. -/
theorem under_merged {decisive} (C : Prop → Prop → Prop) (comm : ∀ p q, C p q ↔ C q p)
    (constant : ∀ b g, (branch (same b decisive) (Guard.leaf b) g).Under σ ↔ C (b = true) (g.Under σ)) :
    (f.merged decisive g).Under σ ↔ C (f.Under σ) (g.Under σ) := by
  induction f generalizing g with
  | leaf => exact constant ..
  | node v f0 f1 i j =>
    induction g with
    | leaf => exact (constant ..).trans (comm ..)
    | node w g0 g1 k l =>
      let goal (r : Guard) := r.Under σ ↔ C ((Guard.node v f0 f1).Under σ) ((Guard.node w g0 g1).Under σ)
      refine branch_cases goal (fun h => ?_) fun _ => branch_cases goal (fun _ => ?_) fun _ => ?_ <;>
        refine (Iff.of_eq under_decision).trans ?_
      · cases Nat.eq_of_beq_eq_true h
        show _ ↔ C (branch (σ v) _ _) (branch (σ v) _ _)
        cases σ v; exact i; exact j
      · show _ ↔ C (branch (σ v) _ _) _
        cases σ v; exact i; exact j
      · show _ ↔ C _ (branch (σ w) _ _)
        cases σ w; exact k; exact l

theorem under_union : (f.union g).Under σ ↔ f.Under σ ∨ g.Under σ :=
  under_merged Or (fun _ _ => Or.comm) fun b _ => b.casesOn ⟨.inr, (·.elim never id)⟩ ⟨.inl, fun _ => rfl⟩

theorem under_inter : (f.inter g).Under σ ↔ f.Under σ ∧ g.Under σ :=
  under_merged And (fun _ _ => And.comm) fun b _ => b.casesOn ⟨never, (·.1)⟩ ⟨(⟨rfl, ·⟩), (·.2)⟩

theorem under_any {α} {l : List α} {f} (h : (Guard.ofAny l f).Under σ) : ∃ x ∈ l, (f x).Under σ := by
  induction l with
  | nil => exact never h
  | cons x _ ih => exact (under_union.1 h).elim (⟨x, .head _, ·⟩) fun h => (ih h).imp fun _ k => ⟨.tail _ k.1, k.2⟩

theorem under_all {α} {l : List α} {f} (h : (Guard.ofAll l f).Under σ) (x) (m : x ∈ l) : (f x).Under σ := by
  induction m with
  | head => exact (under_inter.1 h).1
  | tail _ _ ih => exact ih (under_inter.1 h).2

theorem under_provided {b} : (Guard.provided b g).Under σ → b = true ∧ g.Under σ := b.casesOn never (⟨rfl, ·⟩)

theorem under_entails (valid : f.entails g h = true) (holds : f.Under σ) : g.Under σ ∨ h.Under σ :=
  have : ((f.negated.union g).union h).Under σ := Guard.isLeaf_spec valid ▸ rfl
  (under_union.1 this).imp_left fun k => (under_union.1 k).resolve_left (under_negated · holds)

end
