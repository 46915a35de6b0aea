/-! ## Cases, powers and induction -/

def Regex.isWithin (e f : Regex) : Bool := every e.summands fun x => exists? f.summands x.equals

/-- Whether `e` is a product of copies of `x` and of its star. -/
def Regex.isPowerOf (x e : Regex) : Bool :=
  have isCopy (f : Regex) := (f.equals .one).or' ((f.equals x).or' (f.equals (.star x)))
  (isCopy e).or' <| e.rec false false (fun _ => false) (fun _ _ => false) (fun _ _ _ _ => false)
    (fun f g left right => ((isCopy f).or' left).and' ((isCopy g).or' right)) fun _ _ => false

section
variable {K : Type u} [KleeneAlgebra K] {M : Model K}

theorem isWithin_sound {e f : Regex} (h : e.isWithin f = true) : M.eval e ≤ M.eval f :=
  le_trans (ge_of_eq M.one_left) <| by_summands fun x m => (exists_spec (every_spec h x m)).elim fun _ k =>
    le_trans (le_of_eq M.one_left) (Regex.equals_eq k.2 ▸ summand_le k.1)

theorem isPowerOf_sound {x e : Regex} :
    x.isPowerOf e = true → M.mul (M.eval e) (M.star (M.eval x)) ≤ M.star (M.eval x) := by
  have copy {f : Regex} {b} (k : b = true → M.mul (M.eval f) (M.star (M.eval x)) ≤ M.star (M.eval x))
      (h : ((f.equals .one).or' ((f.equals x).or' (f.equals (.star x)))).or' b = true) :
      M.mul (M.eval f) (M.star (M.eval x)) ≤ M.star (M.eval x) :=
    (either h).symm.elim k fun h => (either h).elim (Regex.equals_eq · ▸ le_of_eq M.one_left) fun h =>
      (either h).elim (Regex.equals_eq · ▸ M.unfold_left) (Regex.equals_eq · ▸ M.induct_left M.unfold_left)
  induction e with
  | mul _ _ i j => exact copy fun h => regroup_right (le_trans (mul_le_right (j (both h).2)) (i (both h).1))
  | one => exact fun _ => le_of_eq M.one_left
  | _ => exact copy never

end

/-- Each summand of the lower side is one of the upper, or of a cited fact whose upper side is within it. -/
def Rule.byCases {threads} : Rule.{u} threads :=
  .regular .before []
    (fun cited e f => (every cited (·.2.isWithin f)).and' (e.isWithin (cited.rec f fun c _ => .add c.1)))
    fun M cited _ f hold h => le_trans (isWithin_sound (both h).2) <|
      List.rec (motive := fun l => l ⊆ cited → M.eval (l.rec f fun c _ => .add c.1) ≤ M.eval f) (fun _ => le_rfl)
        (fun c _ ih k => add_le (le_trans (hold c (k (.head _)))
          (isWithin_sound (every_spec (both h).1 c (k (.head _)))))
          (ih fun _ m => k (.tail _ m))) cited fun _ => id

/-- A product of copies of `x` and of its star is below that star. -/
def Rule.powers {threads} (place : Place) (x : Term) : Rule.{u} threads :=
  .regular place [] (fun _ e f => ((Regex.star (x.regex place [])).equals f).and' ((x.regex place []).isPowerOf e))
    fun M _ _ _ _ h => Regex.equals_eq (both h).1 ▸ le_trans (le_suffixed M.one_le_star) (isPowerOf_sound (both h).2)

/-- From `z + x * y ≤ y` follows `x∗ * z ≤ y`. -/
def Rule.induction {threads} (place : Place) (x z : Term) : Rule.{u} threads :=
  .regular place []
    (fun cited e y => (e.equals (.mul (.star (x.regex place [])) (z.regex place []))).and' <|
      exists? cited fun c => (c.1.equals (.add (z.regex place []) (.mul (x.regex place []) y))).and' (c.2.equals y))
    fun M _ _ y hold h => (exists_spec (both h).2).elim fun c k =>
      have equal {e f : Regex} (h : e.equals f = true) := congrArg M.eval (Regex.equals_eq h)
      have step := le_trans (ge_of_eq (equal (both k.2).1)) (le_trans (hold c k.1) (le_of_eq (equal (both k.2).2)))
      le_trans (le_of_eq (equal (both h).1)) <|
        le_trans (mul_le_right (le_trans (le_add_left le_rfl) step))
          (M.induct_left (le_trans (le_add_right le_rfl) step))
