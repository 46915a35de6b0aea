/-! ## Derivations of inequalities between terms -/

/-- A way to tell that a fact follows from those cited, and the proof that it does. It may rest on the
commutativity of `∥` if there are `threads`. -/
structure Rule (threads : Bool) where
  accepts (cited : List Fact) (fact : Fact) : Bool
  sound {K : Type u} [KleeneAlgebra K] (ρ : Reading K) {cited fact} : (threads = true → ρ.Commutes) →
    (∀ c ∈ cited, ρ.Holds c) → accepts cited fact = true → ρ.Holds fact

/-- Steps, each of which cites earlier facts by how far back they are. The last is the result. -/
inductive Steps (threads : Bool)
  | done
  | step (fact : Fact) (rule : Rule.{u} threads) (cited : List Nat) (later : Steps threads)

structure Derivation (threads : Bool) where
  /-- What comes before the first step, the nearest first. -/
  given : List Fact
  result : Fact
  steps : Steps.{u} threads

def Steps.reach {threads} (steps : Steps.{u} threads) (result : Fact) : List Fact → Bool :=
  steps.rec
    (fun known => exists? known fun c => (c.lower.equals result.lower).and' (c.upper.equals result.upper))
    fun fact rule cited _ later known =>
      (rule.accepts (image cited (nth known · ⟨.zero, .zero⟩)) fact).and' (later (fact :: known))

section
variable {K : Type u} [KleeneAlgebra K] {threads : Bool}

def Reading.HoldAll (ρ : Reading K) (facts : List Fact) : Prop := facts.rec True fun c _ others => ρ.Holds c ∧ others

/-- The result of a derivation holds wherever what it is given does. -/
theorem Derivation.replay (d : Derivation.{u} threads) (ρ : Reading K) (given : ρ.HoldAll d.given)
    (commutes : threads = true → ρ.Commutes := by first | exact Checker.never | exact fun _ => BiKleeneAlgebra.par_comm)
    (accepted : d.steps.reach d.result d.given = true := by decide +kernel) : ρ.Holds d.result := by
  obtain ⟨known, result, steps⟩ := d
  replace given : ∀ c ∈ known, ρ.Holds c := fun c m =>
    m.rec (motive := fun l _ => ρ.HoldAll l → _) (fun _ h => h.1) (fun _ _ _ ih h => ih h.2) given
  induction steps generalizing known with
  | done =>
    obtain ⟨c, m, h⟩ := exists_spec accepted
    show ρ.value result.lower ≤ ρ.value result.upper
    exact Term.equals_spec (both h).1 ▸ Term.equals_spec (both h).2 ▸ given c m
  | step fact rule cited later ih =>
    have holds := rule.sound ρ commutes (all_image fun _ _ => nth_cases given le_rfl) (both accepted).1
    exact ih _ (both accepted).2 (List.forall_mem_cons.2 ⟨holds, given⟩)

end

/-- The exchange law, for the four threads of `e`. -/
theorem Reading.exchange {K : Type u} [KleeneAlgebra K] (ρ : Reading K) (e : Term)
    (law : ∀ a b c d, ρ.parallel.mul a b * ρ.parallel.mul c d ≤ ρ.parallel.mul (a * c) (b * d)) :
    ρ.Holds ⟨.seq (.par e.left.left e.left.right) (.par e.right.left e.right.right),
      .par (.seq e.left.left e.right.left) (.seq e.left.right e.right.right)⟩ :=
  law ..
