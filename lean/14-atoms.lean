/-! ## Atoms: the elements that decide each test -/

section
variable {K : Type u} [KleeneAlgebra K] {P : Product K} {M : Model K} {x y : K}

theorem Test.le_one (t : Test K) (b) : t.side b ≤ 1 :=
  le_trans (b.casesOn (motive := (t.side · ≤ _)) (le_add_right le_rfl) (le_add_left le_rfl)) (le_of_eq t.total)

theorem Test.excludes (t : Test K) {b c} (different : b ≠ c) (h : x ≤ t.side b) (k : x ≤ t.side c) : x ≤ 0 := by
  cases b <;> cases c
  · exact absurd rfl different
  · exact t.apart k h
  · exact t.apart h k
  · exact absurd rfl different

theorem Test.absorbed (t : Test K) {b} (h : x ≤ t.side b) : x ≤ P.mul (t.side b) x :=
  have each c : P.mul (t.side c) x ≤ P.mul (t.side b) x :=
    if k : b = c then k ▸ le_rfl
    else le_of_le_zero (t.excludes k (le_trans (prefixed_le (t.le_one c)) h) (suffixed_le (le_trans h (t.le_one b))))
  le_trans (le_prefixed (ge_of_eq t.total)) (add_mul_le (each true) (each false))

/-- `x` decides the first `count` tests, and is as idempotent as they are. -/
structure Model.Decides (M : Model K) (count : Nat) (x : K) : Prop where
  small : x ≤ 1
  firm {y : K} : y ≤ x → y ≤ M.mul x y
  decided (n : Nat) : n < count → ∃ b, x ≤ (M.test n).side b

def Model.IsAtom (M : Model K) : K → Prop := M.Decides M.count

def Model.truth (M : Model K) (x : K) (n : Nat) : Bool := @decide (x ≤ (M.test n).side true) (Classical.propDecidable _)

theorem le_truth (atom : M.IsAtom x) (n) : x ≤ (M.test n).side (M.truth x n) := by
  have ⟨b, h⟩ : ∃ b, x ≤ (M.test n).side b :=
    (Nat.lt_or_ge n M.count).elim (atom.decided n) fun k => ⟨true, M.beyond k ▸ atom.small⟩
  cases k : M.truth x n
  · cases b
    · exact h
    · exact absurd h (@of_decide_eq_false _ (_) k)
  · exact @of_decide_eq_true _ (_) k

theorem cover_one (M : Model K) (count) : Cover (M.Decides count) 1 := by
  induction count with
  | zero => exact .piece ⟨le_rfl, fun _ => ge_of_eq M.one_left, fun _ h => absurd h (Nat.not_lt_zero _)⟩
  | succ n ih =>
    let t := M.test n
    refine .under (ge_of_eq M.one_right) (ih.after fun x h => ?_)
    have refined b : M.Decides (n + 1) (M.mul (t.side b) x) :=
      have left : M.mul (t.side b) x ≤ t.side b := suffixed_le h.small
      have right : M.mul (t.side b) x ≤ x := prefixed_le (t.le_one b)
      ⟨le_trans right h.small,
        fun k => le_trans (t.absorbed (le_trans k left))
          (le_trans (mul_le_right (h.firm (le_trans k right))) (ge_of_eq M.assoc)),
        fun m k => (Nat.lt_succ_iff_lt_or_eq.1 k).elim (fun k => (h.decided m k).imp fun _ => le_trans right)
          fun k => ⟨b, k ▸ left⟩⟩
    exact .under (le_trans (mul_le_left (ge_of_eq t.total)) (le_of_eq M.add_left))
      (.add (.piece (refined true)) (.piece (refined false)))

theorem Cover.finite {Q : K → Prop} (h : Cover Q x) : ∃ l : List K, ∀ r, l ⊆ r → Cover (fun p => p ∈ r ∧ Q p) x := by
  induction h with
  | piece h => exact ⟨[_], fun _ k => .piece ⟨k (.head _), h⟩⟩
  | zero => exact ⟨[], fun _ _ => .zero⟩
  | under h _ i => exact i.imp fun _ i r k => .under h (i r k)
  | add _ _ i j =>
    obtain ⟨⟨l, i⟩, m, j⟩ := And.intro i j
    exact ⟨l ++ m, fun r k => have k := List.append_subset.1 k; .add (i r k.1) (j r k.2)⟩

/-- Whether `e` accepts the atom `x` without an action. -/
def Model.Passes (M : Model K) (x : K) (e : Regex) : Prop :=
  e.rec False True (fun _ => False) (fun n holds => M.truth x n = holds) (fun _ _ => Or) (fun _ _ => And) fun _ _ =>
    True

theorem passes_absorbed (atom : M.IsAtom x) {e} (h : M.Passes x e) : x ≤ M.mul (M.eval e) x := by
  induction e with
  | zero | action => exact h.elim
  | one => exact le_prefixed le_rfl
  | test n => exact (M.test n).absorbed ((h : _ = _) ▸ le_truth atom n)
  | add _ _ i j =>
    exact h.elim (fun h => le_trans (i h) (mul_le_left (le_add_left le_rfl)))
      fun h => le_trans (j h) (mul_le_left (le_add_right le_rfl))
  | mul _ _ i j => exact le_trans (i h.1) (le_trans (mul_le_right (j h.2)) (ge_of_eq M.assoc))
  | star => exact le_prefixed M.one_le_star

theorem passes_le (atom : M.IsAtom x) {e} (h : M.Passes x e) : x ≤ M.eval e :=
  le_trans (passes_absorbed atom h) (suffixed_le atom.small)

end
