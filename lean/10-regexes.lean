/-! ## Terms as regular expressions of one product -/

/-- Where one term is put next to another. -/
inductive Place
  | before
  | after
  | beside

/-- An `action` is a letter, or a term of the other product, which is not looked into. -/
inductive Regex
  | zero
  | one
  | action (e : Term)
  | test (n : Nat) (holds : Bool)
  | add (e f : Regex)
  | mul (e f : Regex)
  | star (e : Regex)

def Regex.equals (e : Regex) : Regex → Bool :=
  e.rec
    (zero := Regex.rec true false (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ => false) fun _ _ => false)
    (one := Regex.rec false true (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ => false) fun _ _ => false)
    (action := fun a => Regex.rec false false a.equals (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ => false) fun _ _ => false)
    (test := fun n b => Regex.rec false false (fun _ => false) (fun m c => (n.beq m).and' (same b c))
      (fun _ _ _ _ => false) (fun _ _ _ _ => false) fun _ _ => false)
    (add := fun _ _ left right => Regex.rec false false (fun _ => false) (fun _ _ => false)
      (fun g h _ _ => (left g).and' (right h)) (fun _ _ _ _ => false) fun _ _ => false)
    (mul := fun _ _ left right => Regex.rec false false (fun _ => false) (fun _ _ => false)
      (fun _ _ _ _ => false) (fun g h _ _ => (left g).and' (right h)) fun _ _ => false)
    (star := fun _ body => Regex.rec false false (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
      (fun _ _ _ _ => false) fun g _ => body g)

theorem Regex.equals_eq {e f : Regex} : e.equals f = true → e = f := by
  induction e generalizing f with
  | zero => cases f with
    | zero => exact fun _ => rfl
    | _ => exact never
  | one => cases f with
    | one => exact fun _ => rfl
    | _ => exact never
  | action => cases f with
    | action => exact fun h => congrArg _ (Term.equals_spec h)
    | _ => exact never
  | test => cases f with
    | test => exact fun h => congr (congrArg _ (Nat.eq_of_beq_eq_true (both h).1)) (same_spec (both h).2)
    | _ => exact never
  | add _ _ i j => cases f with
    | add => exact fun h => congr (congrArg _ (i (both h).1)) (j (both h).2)
    | _ => exact never
  | mul _ _ i j => cases f with
    | mul => exact fun h => congr (congrArg _ (i (both h).1)) (j (both h).2)
    | _ => exact never
  | star _ i => cases f with
    | star => exact fun h => congrArg _ (i h)
    | _ => exact never

def Regex.summands (e : Regex) : List Regex :=
  e.rec [] [.one] (fun a => [.action a]) (fun n b => [.test n b]) (fun _ _ => append)
    (fun f g _ _ => [.mul f g]) fun f _ => [.star f]

/-- The test `n`, numbered by its position in `tests`, counted from `first`. One that is not there is an action. -/
def literal (n : Nat) (holds : Bool) (tests : List Nat) : (first : Nat) → Regex :=
  tests.rec (fun _ => .action (.test n holds)) fun m _ later i => branch (m.beq n) (.test i holds) (later i.succ)

def Term.regex (place : Place) (tests : List Nat) (e : Term) : Regex :=
  e.rec .zero .one (fun n => .action (.letter n)) (fun n holds => literal n holds tests 0) (fun _ _ => .add)
    (mul := fun beside f g x y => branch beside
      (place.rec (.action (.mul true f g)) (.action (.mul true f g)) (.mul x y))
      (place.rec (.mul x y) (.mul y x) (.action (.mul false f g))))
    (star := fun beside f x => branch beside
      (place.rec (.action (.star true f)) (.action (.star true f)) (.star x))
      (place.rec (.star x) (.star x) (.action (.star false f))))

/-- What regular expressions stand for. The tests from `count` on always hold. -/
structure Model (K : Type u) [KleeneAlgebra K] extends Product K where
  action : Term → K
  test : Nat → Test K
  count : Nat
  beyond {n} : count ≤ n → test n = .always

section
variable {K : Type u} [KleeneAlgebra K] {M : Model K}

def Model.eval (M : Model K) (e : Regex) : K :=
  e.rec 0 1 M.action (fun n => (M.test n).side) (fun _ _ x y => x + y) (fun _ _ => M.mul) fun _ => M.star

theorem summand_le {e x : Regex} (m : x ∈ e.summands) : M.eval x ≤ M.eval e := by
  induction e with
  | zero => exact absurd m List.not_mem_nil
  | add _ _ i j => exact (mem_append.1 m).elim (le_add_left <| i ·) (le_add_right <| j ·)
  | _ => exact le_of_eq (congrArg _ (List.mem_singleton.1 m))

theorem by_summands {e : Regex} {p v : K} (h : ∀ x ∈ e.summands, M.mul p (M.eval x) ≤ v) : M.mul p (M.eval e) ≤ v := by
  induction e with
  | zero => exact mul_zero_le le_rfl
  | add _ _ i j =>
    exact mul_add_le (i fun x m => h x (mem_append.2 (.inl m))) (j fun x m => h x (mem_append.2 (.inr m)))
  | _ => exact h _ (.head _)

def Reading.model (ρ : Reading K) (place : Place) (tests : List Nat) : Model K where
  toProduct := place.rec .sequential (.mirrored .sequential) ρ.parallel
  action := ρ.value
  test i := tests[i]?.elim .always (nth ρ.tests · .always)
  count := tests.length
  beyond h := by rw [List.getElem?_eq_none h]; rfl

theorem eval_literal {ρ : Reading K} {n holds} (action : M.action = ρ.value) (tests : List Nat) (first)
    (h : ∀ i m, tests[i]? = some m → M.test (first + i) = nth ρ.tests m .always) :
    M.eval (literal n holds tests first) = ρ.value (.test n holds) := by
  induction tests generalizing first with
  | nil => exact congrFun action _
  | cons m _ ih =>
    refine branch_cases (M.eval · = _) (fun k => ?_) fun _ => ih _ fun i m k => Nat.succ_add .. ▸ h (i + 1) m k
    exact congrArg (·.side holds) (h 0 n (congrArg some (Nat.eq_of_beq_eq_true k)))

theorem eval_regex {ρ : Reading K} {place tests} (e : Term) :
    (ρ.model place tests).eval (e.regex place tests) = ρ.value e := by
  induction e with
  | test => exact eval_literal rfl tests 0 fun i m h => by rw [Nat.zero_add]; exact congrArg (Option.elim · _ _) h
  | add _ _ i j => exact congr (congrArg HAdd.hAdd i) j
  | mul beside _ _ i j =>
    match beside, place with
    | false, .before | false, .after => exact congr (congrArg HMul.hMul i) j
    | true, .beside => exact congr (congrArg ρ.parallel.mul i) j
    | false, .beside | true, .before | true, .after => rfl
  | star beside _ i =>
    match beside, place with
    | false, .before | false, .after => exact congrArg kstar i
    | true, .beside => exact congrArg ρ.parallel.star i
    | false, .beside | true, .before | true, .after => rfl
  | _ => rfl

def Model.Satisfies (M : Model K) (facts : List (Regex × Regex)) : Prop := ∀ c ∈ facts, M.eval c.1 ≤ M.eval c.2

end

/-- A rule of Kleene algebra with tests is one in each place. -/
def Rule.regular {threads} (place : Place) (tests : List Nat) (accepts : List (Regex × Regex) → Regex → Regex → Bool)
    (sound : ∀ {K : Type u} [KleeneAlgebra K] (M : Model K) {cited e f},
      M.Satisfies cited → accepts cited e f = true → M.eval e ≤ M.eval f) : Rule.{u} threads where
  accepts cited fact :=
    accepts (image cited fun c => (c.lower.regex place tests, c.upper.regex place tests))
      (fact.lower.regex place tests) (fact.upper.regex place tests)
  sound ρ _ _ _ cited h :=
    have read (c : Fact) : ρ.Holds c = ((ρ.model place tests).eval _ ≤ (ρ.model place tests).eval _) :=
      (congr (congrArg LE.le (eval_regex c.lower)) (eval_regex c.upper)).symm
    (read _).mpr (sound _ (all_image fun c m => (read c).mp (cited c m)) h)
