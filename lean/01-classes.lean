set_option autoImplicit false
set_option linter.all false
set_option maxHeartbeats 0
set_option maxRecDepth 1000000

namespace Pomsh
universe u v

/-! ## The classes

These and the statements of the theorems at the end are all that a reader has to trust. -/

/-- Kozen's axioms, under the names that Mathlib gives them. -/
class KleeneAlgebra (K : Type u) extends Zero K, One K, Add K, Mul K, LE K where
  kstar : K → K
  add_assoc (a b c : K) : a + b + c = a + (b + c)
  add_comm (a b : K) : a + b = b + a
  add_idem (a : K) : a + a = a
  zero_add (a : K) : 0 + a = a
  add_eq_right_iff_le {a b : K} : a + b = b ↔ a ≤ b
  mul_assoc (a b c : K) : a * b * c = a * (b * c)
  one_mul (a : K) : 1 * a = a
  mul_one (a : K) : a * 1 = a
  zero_mul (a : K) : 0 * a = 0
  mul_zero (a : K) : a * 0 = 0
  left_distrib (a b c : K) : a * (b + c) = a * b + a * c
  right_distrib (a b c : K) : (a + b) * c = a * c + b * c
  one_le_kstar (a : K) : 1 ≤ kstar a
  mul_kstar_le_kstar (a : K) : a * kstar a ≤ kstar a
  kstar_mul_le_kstar (a : K) : kstar a * a ≤ kstar a
  mul_kstar_le_self (a b : K) : b * a ≤ b → b * kstar a ≤ b
  kstar_mul_le_self (a b : K) : a * b ≤ b → kstar a * b ≤ b

postfix:max "∗" => KleeneAlgebra.kstar

/-- A second Kleene algebra, which is commutative, on the same `0`, `1` and `+`. -/
class BiKleeneAlgebra (K : Type u) extends KleeneAlgebra K where
  par : K → K → K
  pstar : K → K
  par_comm (a b : K) : par a b = par b a
  par_assoc (a b c : K) : par (par a b) c = par a (par b c)
  one_par (a : K) : par 1 a = a
  zero_par (a : K) : par 0 a = 0
  par_add (a b c : K) : par a (b + c) = par a b + par a c
  one_le_pstar (a : K) : 1 ≤ pstar a
  par_pstar_le_pstar (a : K) : par a (pstar a) ≤ pstar a
  pstar_par_le_self (a b : K) : par a b ≤ b → par (pstar a) b ≤ b

infixl:67 " ∥ " => BiKleeneAlgebra.par
postfix:max "†" => BiKleeneAlgebra.pstar

/-- With the exchange law. Here `refines` is `≤`. -/
class ConcurrentKleeneAlgebra (K : Type u) extends BiKleeneAlgebra K where
  exchange (a b c d : K) : (a ∥ b) * (c ∥ d) ≤ a * c ∥ b * d

/-- `p` is a test and `q` its complement. Such elements form a Boolean algebra under `+` and `*`. -/
def IsTest {K : Type u} [KleeneAlgebra K] (p q : K) : Prop := p + q = 1 ∧ p * q = 0 ∧ q * p = 0

/-! # A checker of certificates, and the proof that it is sound

Lean checks all of this, so none of it has to be trusted. -/

noncomputable section
namespace Checker
open KleeneAlgebra

-- Nothing here needs these lemmas about constructors, which take time to make.
set_option genSizeOf false
set_option genInjectivity false
