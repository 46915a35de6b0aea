/-! ## Antimirov's partial derivatives, with a guard on each move

Test `n` is the variable `2 * n` in the atom before an action, and `2 * n + 1` in the atom after it. -/

structure Move where
  guard : Guard
  action : Term
  target : Regex

/-- The atoms that `e` accepts without an action: those before one if `side` is 0, and after it if 1. -/
def Regex.accepted (side : Nat) (e : Regex) : Guard :=
  e.rec (.leaf false) (.leaf true) (fun _ => .leaf false)
    (fun n holds => .decision (Nat.add (Nat.mul 2 n) side) (.leaf (same false holds)) (.leaf (same true holds)))
    (fun _ _ => .union) (fun _ _ => .inter) fun _ _ => .leaf true

/-- The product, without a needless `0` or `1`. -/
def Regex.join (e f : Regex) : Regex :=
  branch ((equals .zero e).or' (equals .zero f)) .zero <| branch (equals .one e) f <|
    branch (equals .one f) e (.mul e f)

/-- The product, with `f` at the far end of the factors of `e`. -/
def Regex.followedBy (e f : Regex) : Regex :=
  branch (equals .one f) e <|
    e.rec (join .zero f) (join .one f) (fun a => join (.action a) f) (fun n holds => join (.test n holds) f)
      (fun g h _ _ => join (.add g h) f) (fun first _ _ => join first) fun g _ => join (.star g) f

/-- The moves of `e * rest` whose action is in `e`, where the tests on the way to `e` have `passed`. -/
def Regex.movesBefore (e : Regex) : (passed : Guard) → (rest : Regex) → List Move :=
  e.rec (fun _ _ => []) (fun _ _ => []) (fun a passed rest => image rest.summands (⟨passed, a, ·⟩)) (fun _ _ _ _ => [])
    (add := fun _ _ left right passed rest => append (left passed rest) (right passed rest))
    (mul := fun f g left right passed rest => append (left passed (g.followedBy rest)) <|
      branch ((passed.inter (f.accepted 0)).isLeaf false) [] (right (passed.inter (f.accepted 0)) rest))
    (star := fun f body passed rest => body passed (followedBy (.star f) rest))

def Regex.moves (e : Regex) : List Move := e.movesBefore (.leaf true) .one

section
variable {K : Type u} [KleeneAlgebra K] {M : Model K} {x y : K} {σ : Nat → Bool} {e f : Regex} {c d : Word K}

/-- On this `side` of an action, `σ` describes the atom `x`. -/
def Model.Describes (M : Model K) (σ : Nat → Bool) (side : Nat) (x : K) : Prop := ∀ n, σ (2 * n + side) = M.truth x n

theorem describe (M : Model K) (x y : K) : ∃ σ, M.Describes σ 0 x ∧ M.Describes σ 1 y := by
  refine ⟨fun v => M.truth (nth [x, y] (v % 2) x) (v / 2), fun n => ?_, fun n => ?_⟩ <;>
    show M.truth _ _ = _ <;> rw [Nat.mul_add_mod, Nat.mul_add_div Nat.two_pos] <;> rfl

theorem under_accepted {side} (h : M.Describes σ side x) : (e.accepted side).Under σ ↔ M.Passes x e := by
  induction e with
  | zero | action => exact ⟨never, False.elim⟩
  | one | star => exact ⟨fun _ => trivial, fun _ => rfl⟩
  | test n holds =>
    refine (Iff.of_eq under_decision).trans ?_
    show branch (σ (2 * n + side)) (_ = true) (_ = true) ↔ M.truth x n = holds
    rw [h n]
    cases M.truth x n
    · exact ⟨same_spec, (· ▸ rfl)⟩
    · exact ⟨same_spec, (· ▸ rfl)⟩
  | add _ _ i j => exact under_union.trans (or_congr i j)
  | mul _ _ i j => exact under_inter.trans (and_congr i j)

/-- `g` is the product of `e` and `f`, as far as moves have to know. -/
def Model.IsProduct (M : Model K) (e f g : Regex) : Prop :=
  M.eval g ≤ M.mul (M.eval e) (M.eval f) ∧ ∀ c d, M.Reads (.mul e f) c d → M.Reads g c d

theorem product_one (h : Regex.equals .one f = true) : M.IsProduct e f e :=
  Regex.equals_eq h ▸ ⟨ge_of_eq M.one_right, fun _ _ ⟨_, k, (same : _ = _)⟩ => same ▸ k⟩

theorem product_join : M.IsProduct e f (e.join f) := by
  refine branch_cases _ (fun h => ⟨zero_le, fun _ _ => ?_⟩) fun _ => branch_cases _ (fun h => ?_)
    fun _ => branch_cases _ product_one fun _ => ⟨le_rfl, fun _ _ => id⟩
  · exact (either h).elim (Regex.equals_eq · ▸ fun ⟨_, k, _⟩ => k) (Regex.equals_eq · ▸ fun ⟨_, _, k⟩ => k)
  · exact Regex.equals_eq h ▸ ⟨ge_of_eq M.one_left, fun _ _ ⟨_, (same : _ = _), k⟩ => same ▸ k⟩

theorem product_followedBy : M.IsProduct e f (e.followedBy f) := by
  refine branch_cases _ product_one fun _ => ?_
  induction e with
  | mul _ _ _ j =>
    exact ⟨le_trans product_join.1 (le_trans (mul_le_right j.1) (ge_of_eq M.assoc)),
      fun _ _ ⟨p, ⟨q, first, second⟩, third⟩ => product_join.2 _ _ ⟨q, first, j.2 _ _ ⟨p, second, third⟩⟩⟩
  | _ => exact product_join

theorem matches_followedBy (h : M.Reads e c d) (k : M.Matches f d) : M.Matches (e.followedBy f) c :=
  k.imp fun _ k => ⟨product_followedBy.2 _ _ ⟨d, h, k.1⟩, k.2⟩

theorem matches_summand (h : M.Matches e c) : ∃ t ∈ e.summands, M.Matches t c := by
  induction e with
  | zero => exact h.elim fun _ k => k.1.elim
  | add _ _ i j =>
    obtain ⟨d, k | k, ends⟩ := h
    · exact (i ⟨d, k, ends⟩).imp fun _ k => ⟨mem_append.2 (.inl k.1), k.2⟩
    · exact (j ⟨d, k, ends⟩).imp fun _ k => ⟨mem_append.2 (.inr k.1), k.2⟩
  | _ => exact ⟨_, .head _, h⟩

/-- Each move is below the expression, in the algebra. -/
theorem movesBefore_sound (atom : M.IsAtom x) (before : M.Describes σ 0 x) {m : Move} (holds : m.guard.Under σ)
    {passed rest} (h : m ∈ e.movesBefore passed rest) :
    passed.Under σ ∧ M.mul x (M.mul (M.action m.action) (M.eval m.target)) ≤ M.mul (M.eval e) (M.eval rest) := by
  induction e generalizing passed rest with
  | zero | one | test => exact absurd h List.not_mem_nil
  | action =>
    obtain ⟨_, k, rfl⟩ := mem_image.1 h
    exact ⟨holds, le_trans (prefixed_le atom.small) (mul_le_right (summand_le k))⟩
  | add _ _ i j =>
    exact (mem_append.1 h).elim (fun h => (i h).imp_right (le_trans · (mul_le_left (le_add_left le_rfl))))
      fun h => (j h).imp_right (le_trans · (mul_le_left (le_add_right le_rfl)))
  | mul _ _ i j =>
    refine (mem_append.1 h).elim (fun h => ?_)
      (branch_cases (m ∈ · → _) (fun _ => (absurd · List.not_mem_nil)) fun _ h => ?_)
    · exact (i h).imp_right (le_trans · (le_trans (mul_le_right product_followedBy.1) (ge_of_eq M.assoc)))
    · have guards := under_inter.1 (j h).1
      exact ⟨guards.1, le_trans (mul_le_left (passes_absorbed atom ((under_accepted before).1 guards.2)))
        (regroup_right (le_trans (mul_le_right (j h).2) (ge_of_eq M.assoc)))⟩
  | star _ i =>
    exact (i h).imp_right (le_trans ·
      (le_trans (mul_le_right product_followedBy.1) (regroup_left (mul_le_left M.unfold_left))))

theorem moves_sound (atom : M.IsAtom x) (before : M.Describes σ 0 x) {m : Move} (holds : m.guard.Under σ)
    (h : m ∈ e.moves) : M.mul (M.mul x (M.action m.action)) (M.eval m.target) ≤ M.eval e :=
  regroup_right (le_trans (movesBefore_sound atom before holds h).2 (suffixed_le le_rfl))

/-- One of the `moves` takes the first action of `c`, and its target matches the rest. -/
def Model.Begins (M : Model K) (σ : Nat → Bool) (c : Word K) (moves : List Move) : Prop :=
  ∃ m ∈ moves, m.guard.Under σ ∧ ∃ d : Word K, c.steps = (m.action, d.atom) :: d.steps ∧ M.Matches m.target d

/-- No move is missing, as far as words can tell. -/
theorem movesBefore_complete (before : M.Describes σ 0 c.atom) {passed : Guard} {rest} (holds : passed.Under σ)
    (h : M.Reads e c d) (k : M.Matches rest d) :
    (c = d ∧ M.Passes c.atom e) ∨ M.Begins σ c (e.movesBefore passed rest) := by
  have left {l r} : M.Begins σ c l → M.Begins σ c (append l r) := (·.imp fun _ k => ⟨mem_append.2 (.inl k.1), k.2⟩)
  have right {l r} : M.Begins σ c r → M.Begins σ c (append l r) := (·.imp fun _ k => ⟨mem_append.2 (.inr k.1), k.2⟩)
  induction e generalizing d passed rest with
  | zero => exact h.elim
  | one => exact .inl ⟨h, trivial⟩
  | test => exact .inl h
  | action a =>
    obtain ⟨t, m, k⟩ := matches_summand k
    exact .inr ⟨⟨passed, a, t⟩, mem_image.2 ⟨t, m, rfl⟩, holds, d, h, k⟩
  | add _ _ i j =>
    exact h.elim (fun h => (i holds h k).imp (·.imp_right .inl) left) fun h =>
      (j holds h k).imp (·.imp_right .inr) right
  | mul _ _ i j =>
    obtain ⟨middle, first, second⟩ := h
    obtain ⟨rfl, passes⟩ | begins := i holds first (matches_followedBy second k)
    · have guard := under_inter.2 ⟨holds, (under_accepted before).2 passes⟩
      exact (j guard second k).imp (·.imp_right (⟨passes, ·⟩)) fun begins => right <|
        branch_cases _ (fun h => never (Guard.isLeaf_spec h ▸ guard : Guard.Under σ (.leaf false))) fun _ => begins
    · exact .inr (left begins)
  | star f i =>
    suffices ∀ b, Repeats (M.Reads f) b d → c = b → _ from this c h rfl
    clear h
    intro b h
    induction h with
    | stop => exact fun same => .inl ⟨same, trivial⟩
    | again first later ih =>
      exact fun same => (i holds (same ▸ first) (matches_followedBy (e := .star f) later k)).elim (ih k ·.1) .inr

theorem moves_complete (before : M.Describes σ 0 c.atom) (h : M.Matches e c) :
    (c.steps = [] ∧ M.Passes c.atom e) ∨ M.Begins σ c e.moves :=
  h.elim fun d h => (movesBefore_complete before (passed := .leaf true) (rest := .one) rfl h.1 ⟨d, rfl, h.2⟩).imp_left
    fun (k : c = d ∧ _) => ⟨k.1 ▸ h.2, k.2⟩

end
