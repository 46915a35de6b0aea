/-! ## Replacing parts of a term by greater ones -/

def settles (cited : List Fact) (e f : Term) : Bool :=
  (e.equals f).or' <| (Term.equals .zero e).or' <| exists? cited fun c => (c.lower.equals e).and' (c.upper.equals f)

/-- Whether the other term has the form of `e`, and operands that are above those of `e`. -/
def Term.growsTo (cited : List Fact) (e : Term) : Term → Bool :=
  e.rec (fun _ => false) (fun _ => false) (fun _ _ => false) (fun _ _ _ => false)
    (add := fun g h first second f => ((add f.left f.right).equals f).and' <|
      ((settles cited g f.left).or' (first f.left)).and' ((settles cited h f.right).or' (second f.right)))
    (mul := fun beside g h first second f => ((mul beside f.left f.right).equals f).and' <|
      ((settles cited g f.left).or' (first f.left)).and' ((settles cited h f.right).or' (second f.right)))
    (star := fun beside g body f => ((star beside f.left).equals f).and' ((settles cited g f.left).or' (body f.left)))

theorem monotone {K : Type u} [KleeneAlgebra K] {ρ : Reading K} {cited} (hold : ∀ c ∈ cited, ρ.Holds c) {e f} :
    (settles cited e f).or' (e.growsTo cited f) = true → ρ.value e ≤ ρ.value f := by
  have equal {e f : Term} (h : e.equals f = true) := congrArg ρ.value (Term.equals_spec h)
  have settled {e f b} (k : b = true → ρ.value e ≤ ρ.value f) (h : (settles cited e f).or' b = true) :
      ρ.value e ≤ ρ.value f :=
    (either h).symm.elim k fun h => (either h).elim (le_of_eq <| equal ·) fun h =>
      (either h).elim (fun h => le_of_le_zero (ge_of_eq (equal h))) fun h =>
        (exists_spec h).elim fun c k => equal (both k.2).1 ▸ equal (both k.2).2 ▸ hold c k.1
  induction e generalizing f with
  | add _ _ i j =>
    exact settled fun h => le_trans (add_le_add (i (both (both h).2).1) (j (both (both h).2).2))
      (le_of_eq (equal (both h).1))
  | mul _ _ _ i j =>
    exact settled fun h => le_trans (mul_le_mul (i (both (both h).2).1) (j (both (both h).2).2))
      (le_of_eq (equal (both h).1))
  | star _ _ i => exact settled fun h => le_trans (star_le_star (i (both h).2)) (le_of_eq (equal (both h).1))
  | _ => exact settled never

/-- The two sides differ only where they are those of a cited fact, or the lower is `0`. -/
def Rule.monotony {threads} : Rule.{u} threads where
  accepts cited fact := (settles cited fact.lower fact.upper).or' (fact.lower.growsTo cited fact.upper)
  sound _ _ _ _ hold := monotone hold
