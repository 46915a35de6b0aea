/-! ## Chains, up to associativity, the laws of `0` and `1`, order, and repeated summands -/

def Term.plus (e f : Term) : Term := branch ((equals .zero e).or' (e.equals f)) f (branch (equals .zero f) e (.add e f))

def Term.times (beside : Bool) (e f : Term) : Term :=
  branch ((equals .zero e).or' (equals .zero f)) .zero <|
    branch (equals .one e) f <| branch (equals .one f) e (.mul beside e f)

def Term.closure (beside : Bool) (e : Term) : Term :=
  branch ((equals .zero e).or' (equals .one e)) .one (.star beside e)

def mix (x y : Nat) : Nat := ((x.mul x).add ((x.add 1000003).mul (y.add 6364136223846793005))).mod 2305843009213693951

/-- A number to sort by. If two terms had the same, a step could be refused, but never wrongly accepted. -/
def Term.key (e : Term) : Nat :=
  e.rec 0 1 (mix 2) (fun n holds => mix (branch holds 3 4) n) (fun _ _ x y => mix (mix 5 x) y)
    (fun beside _ _ x y => mix (mix (branch beside 6 7) x) y) fun beside _ => mix (branch beside 8 9)

def inserted (x : Term) (l : List Term) : List Term :=
  l.rec [x] fun y others later => branch (x.key.ble y.key) (x :: y :: others) (y :: later)

def sorted (l : List Term) : List Term := l.rec [] fun x _ => inserted x

def Term.addends (e : Term) : (later : List Term) → List Term :=
  e.rec id (.one :: ·) (fun n => (.letter n :: ·)) (fun n holds => (.test n holds :: ·))
    (fun _ _ left right later => left (right later)) (fun b f g _ _ => (.mul b f g :: ·)) fun b f _ => (.star b f :: ·)

def Term.factors (beside : Bool) (e : Term) : (later : List Term) → List Term :=
  e.rec (.zero :: ·) id (fun n => (.letter n :: ·)) (fun n holds => (.test n holds :: ·))
    (fun f g _ _ => (.add f g :: ·))
    (fun b f g left right later => branch (same b beside) (left (right later)) (.mul b f g :: later))
    fun b f _ => (.star b f :: ·)

def sumOf (l : List Term) : Term := l.rec .zero fun x _ s => branch ((Term.add x s.right).equals s) s (x.plus s)

def productOf (beside : Bool) (l : List Term) (last : Term) : Term := l.rec last fun x _ => x.times beside

def Term.normal (threads : Bool) (e : Term) : Term :=
  e.rec .zero .one .letter .test (fun _ _ x y => sumOf (sorted (x.addends (y.addends []))))
    (fun beside _ _ x y => branch (beside.and' threads)
      (productOf beside (sorted (x.factors beside (y.factors beside []))) .one)
      (productOf beside (x.factors beside []) y))
    fun beside _ => closure beside

def isChain (threads : Bool) (upper : Term) (links : List Fact) : (reached : Term) → Bool :=
  have alike (e f : Term) := (e.equals f).or' ((e.normal threads).equals (f.normal threads))
  links.rec (alike · upper) fun link _ later reached => (alike reached link.lower).and' (later link.upper)

section
variable {K : Type u} [KleeneAlgebra K] {ρ : Reading K} {e f : Term} {beside threads : Bool} {l : List Term}

theorem value_plus : ρ.value (e.plus f) = ρ.value e + ρ.value f :=
  branch_cases (ρ.value · = _)
    (fun h => (either h).elim (Term.equals_spec · ▸ (zero_add _).symm) (Term.equals_spec · ▸ (add_idem _).symm))
    fun _ => branch_cases (ρ.value · = _) (Term.equals_spec · ▸ ((add_comm ..).trans (zero_add _)).symm) fun _ => rfl

theorem value_times : ρ.value (e.times beside f) = (ρ.product beside).mul (ρ.value e) (ρ.value f) :=
  branch_cases (ρ.value · = _)
    (fun h => (either h).elim (Term.equals_spec · ▸ (Product.zero_left _).symm)
      (Term.equals_spec · ▸ (Product.zero_right _).symm))
    fun _ => branch_cases (ρ.value · = _) (Term.equals_spec · ▸ (Product.one_left _).symm)
    fun _ => branch_cases (ρ.value · = _) (Term.equals_spec · ▸ (Product.one_right _).symm) fun _ => rfl

theorem value_closure : ρ.value (e.closure beside) = (ρ.product beside).star (ρ.value e) :=
  branch_cases (ρ.value · = _)
    (fun h => le_antisymm (Product.one_le_star _) <| star_le le_rfl <| prefixed_le <|
      (either h).elim (Term.equals_spec · ▸ zero_le) (Term.equals_spec · ▸ le_rfl))
    fun _ => rfl

def Reading.fold (ρ : Reading K) (join : K → K → K) (last : K) (l : List Term) : K := l.rec last fun x _ =>
    join (ρ.value x)

theorem fold_sorted {join : K → K → K} {last} (assoc : ∀ a b c, join (join a b) c = join a (join b c))
    (comm : ∀ a b, join a b = join b a) : ρ.fold join last (sorted l) = ρ.fold join last l := by
  have swap a b c : join a (join b c) = join b (join a c) := by rw [← assoc, comm a, assoc]
  have insert x l : ρ.fold join last (inserted x l) = join (ρ.value x) (ρ.fold join last l) :=
    l.rec rfl fun _ _ ih =>
      branch_cases (ρ.fold join last · = _) (fun _ => rfl) fun _ => (congrArg (join _) ih).trans (swap ..)
  exact l.rec rfl fun _ _ ih => (insert ..).trans (congrArg (join _) ih)

theorem fold_addends : ρ.fold (· + ·) 0 (e.addends l) = ρ.value e + ρ.fold (· + ·) 0 l := by
  induction e generalizing l with
  | zero => exact (zero_add _).symm
  | add _ _ i j => exact i.trans ((congrArg _ j).trans (add_assoc ..).symm)
  | _ => rfl

theorem fold_factors {last} : ρ.fold (ρ.product beside).mul last (e.factors beside l) =
    (ρ.product beside).mul (ρ.value e) (ρ.fold (ρ.product beside).mul last l) := by
  induction e generalizing l with
  | one => exact (Product.one_left _).symm
  | mul _ _ _ i j =>
    refine branch_cases (ρ.fold _ last · = _) (fun h => ?_) fun _ => rfl
    cases same_spec h
    exact i.trans ((congrArg _ j).trans (Product.assoc _).symm)
  | _ => rfl

theorem value_sumOf : ρ.value (sumOf l) = ρ.fold (· + ·) 0 l := by
  induction l with
  | nil => rfl
  | cons x l ih =>
    refine Eq.trans (branch_cases (ρ.value · = _) (fun h => ?_) fun _ => value_plus) (congrArg (ρ.value x + ·) ih)
    exact (add_eq_right_iff_le.2
      (le_trans (le_add_left le_rfl) (le_of_eq (congrArg ρ.value (Term.equals_spec h))))).symm

theorem value_productOf : ρ.value (productOf beside l e) = ρ.fold (ρ.product beside).mul (ρ.value e) l :=
  l.rec rfl fun _ _ ih => value_times.trans (congrArg _ ih)

theorem value_normal (commutes : threads = true → ρ.Commutes) : ρ.value (e.normal threads) = ρ.value e := by
  induction e with
  | add _ _ i j =>
    exact value_sumOf.trans <| (fold_sorted add_assoc add_comm).trans <| fold_addends.trans <|
      congr (congrArg HAdd.hAdd i) (fold_addends.trans ((add_comm ..).trans ((zero_add _).trans j)))
  | mul beside _ _ i j =>
    refine branch_cases (ρ.value · = _) (fun h => ?_) fun _ =>
      value_productOf.trans (fold_factors.trans (congr (congrArg _ i) j))
    cases (both h).1
    exact value_productOf.trans <|
      (fold_sorted (join := (ρ.product true).mul) (fun _ _ _ => Product.assoc _) (commutes (both h).2)).trans <|
      fold_factors.trans <| congr (congrArg _ i) (fold_factors.trans ((Product.one_right _).trans j))
  | star _ _ i => exact value_closure.trans (congrArg _ i)
  | _ => rfl

theorem isChain_sound (commutes : threads = true → ρ.Commutes) {links} (hold : ∀ c ∈ links, ρ.Holds c)
    (h : isChain threads f links e = true) : ρ.value e ≤ ρ.value f := by
  have alike {e f : Term} (h : (e.equals f).or' ((e.normal threads).equals (f.normal threads)) = true) :
      ρ.value e ≤ ρ.value f :=
    le_of_eq <| (either h).elim (congrArg _ <| Term.equals_spec ·) fun h =>
      (value_normal commutes).symm.trans ((congrArg _ (Term.equals_spec h)).trans (value_normal commutes))
  induction links generalizing e with
  | nil => exact alike h
  | cons link _ ih =>
    exact le_trans (alike (both h).1) (le_trans (hold link (.head _)) (ih (fun c m => hold c (.tail _ m)) (both h).2))

end

def Rule.chain {threads} : Rule.{u} threads where
  accepts cited fact := isChain threads fact.upper cited fact.lower
  sound _ _ _ commutes hold := isChain_sound commutes hold
