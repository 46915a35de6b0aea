/-! ## Products

A bi-Kleene algebra is a Kleene algebra in three ways: by `*`, by its mirror image, and by `∥`. What follows is
proved once for all three. -/

/-- A product and a star that make a Kleene algebra with the `0`, `1` and `+` of `K`. -/
structure Product (K : Type u) [KleeneAlgebra K] where
  mul : K → K → K
  star : K → K
  assoc {a b c} : mul (mul a b) c = mul a (mul b c)
  one_left {a} : mul 1 a = a
  one_right {a} : mul a 1 = a
  zero_left {a} : mul 0 a = 0
  zero_right {a} : mul a 0 = 0
  add_left {a b c} : mul (a + b) c = mul a c + mul b c
  add_right {a b c} : mul a (b + c) = mul a b + mul a c
  one_le_star {a} : 1 ≤ star a
  unfold_left {a} : mul a (star a) ≤ star a
  unfold_right {a} : mul (star a) a ≤ star a
  induct_left {a b} : mul a b ≤ b → mul (star a) b ≤ b
  induct_right {a b} : mul b a ≤ b → mul b (star a) ≤ b

section
variable {K : Type u} [KleeneAlgebra K] {P : Product K} {a b c d : K}

def Product.sequential : Product K :=
  ⟨(· * ·), kstar, mul_assoc .., one_mul _, mul_one _, zero_mul _, mul_zero _, right_distrib .., left_distrib ..,
    one_le_kstar _, mul_kstar_le_kstar _, kstar_mul_le_kstar _, kstar_mul_le_self _ _, mul_kstar_le_self _ _⟩

def Product.mirrored (P : Product K) : Product K :=
  ⟨fun a b => P.mul b a, P.star, P.assoc.symm, P.one_right, P.one_left, P.zero_right, P.zero_left, P.add_right,
    P.add_left, P.one_le_star, P.unfold_right, P.unfold_left, P.induct_right, P.induct_left⟩

def Product.parallel {K : Type u} [B : BiKleeneAlgebra K] : Product K where
  mul := B.par
  star := B.pstar
  assoc := B.par_assoc ..
  one_left := B.one_par _
  one_right := (B.par_comm ..).trans (B.one_par _)
  zero_left := B.zero_par _
  zero_right := (B.par_comm ..).trans (B.zero_par _)
  add_left {a b c} := by rw [B.par_comm, B.par_add, B.par_comm c, B.par_comm c]
  add_right := B.par_add ..
  one_le_star := B.one_le_pstar _
  unfold_left := B.par_pstar_le_pstar _
  unfold_right := le_trans (le_of_eq (B.par_comm ..)) (B.par_pstar_le_pstar _)
  induct_left := B.pstar_par_le_self _ _
  induct_right h := le_trans (le_of_eq (B.par_comm ..))
    (B.pstar_par_le_self _ _ (le_trans (le_of_eq (B.par_comm ..)) h))

theorem mul_le_left (h : a ≤ b) : P.mul a c ≤ P.mul b c :=
  add_eq_right_iff_le.1 (P.add_left.symm.trans (congrArg (P.mul · c) (add_eq_right_iff_le.2 h)))

theorem mul_le_right (h : a ≤ b) : P.mul c a ≤ P.mul c b := mul_le_left (P := P.mirrored) h

theorem mul_le_mul (h : a ≤ b) (k : c ≤ d) : P.mul a c ≤ P.mul b d := le_trans (mul_le_left h) (mul_le_right k)

theorem le_prefixed (h : 1 ≤ a) : b ≤ P.mul a b := le_trans (ge_of_eq P.one_left) (mul_le_left h)

theorem le_suffixed (h : 1 ≤ a) : b ≤ P.mul b a := le_prefixed (P := P.mirrored) h

theorem prefixed_le (h : a ≤ 1) : P.mul a b ≤ b := le_trans (mul_le_left h) (le_of_eq P.one_left)

theorem suffixed_le (h : a ≤ 1) : P.mul b a ≤ b := prefixed_le (P := P.mirrored) h

theorem add_mul_le (h : P.mul a c ≤ d) (k : P.mul b c ≤ d) : P.mul (a + b) c ≤ d :=
  le_trans (le_of_eq P.add_left) (add_le h k)

theorem mul_add_le (h : P.mul c a ≤ d) (k : P.mul c b ≤ d) : P.mul c (a + b) ≤ d :=
  add_mul_le (P := P.mirrored) h k

theorem zero_mul_le (h : a ≤ 0) : P.mul a b ≤ c := le_of_le_zero (le_trans (mul_le_left h) (le_of_eq P.zero_left))

theorem mul_zero_le (h : a ≤ 0) : P.mul b a ≤ c := zero_mul_le (P := P.mirrored) h

theorem regroup_right (h : P.mul a (P.mul b c) ≤ d) : P.mul (P.mul a b) c ≤ d := le_trans (le_of_eq P.assoc) h

theorem regroup_left (h : P.mul (P.mul a b) c ≤ d) : P.mul a (P.mul b c) ≤ d := le_trans (ge_of_eq P.assoc) h

theorem star_le (one : 1 ≤ b) (again : P.mul a b ≤ b) : P.star a ≤ b :=
  le_trans (le_suffixed one) (P.induct_left again)

theorem star_le_star (h : a ≤ b) : P.star a ≤ P.star b :=
  star_le P.one_le_star (le_trans (mul_le_left h) P.unfold_left)

/-- Piece by piece, before a factor. -/
theorem Cover.before {Q R : K → Prop} (h : Cover Q a) (k : ∀ p, Q p → Cover R (P.mul p b)) : Cover R (P.mul a b) :=
  h.rec (k _) (.under (zero_mul_le le_rfl) .zero) (fun _ _ i j => .under (le_of_eq P.add_left) (.add i j))
    fun h _ => .under (mul_le_left h)

theorem Cover.after {Q R : K → Prop} (h : Cover Q a) (k : ∀ p, Q p → Cover R (P.mul b p)) : Cover R (P.mul b a) :=
  h.before (P := P.mirrored) k

end
