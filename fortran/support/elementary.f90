!> exp, powers, log, sin and cos of many arguments at once, in loops without branches that any compiler target can
!> vectorise. They take about a third of the time of one library call each, and are within 2 units of rounding.
!>
!> An argument outside a routine's range goes to the C library. So infinities, NaN and underflow behave as they do
!> there, and a result never depends on its neighbours, as it would with the C library's vector functions.
!> If `vectorised` is false, every argument goes to the library.
module lvtest_elementary
  use, intrinsic :: iso_fortran_env, only: real128
  use lvtest_base, only: dp, i8
  implicit none(type, external)
  private
  public :: exp_each, log_each, power_each, sincos_each

  integer, parameter :: qp = real128  ! for the compiler's arithmetic only
  !> Adding it rounds to an integer, which then stands in the low bits of the sum.
  real(dp), parameter :: shifter = 1.5_dp*2.0_dp**52
  !> Constants in parts. A leading part has 32 bits, so that its product with a moderate integer is exact.
  real(qp), parameter :: ln2 = log(2.0_qp), half_pi = acos(0.0_qp), two32 = 2.0_qp**32
  real(dp), parameter :: ln2_1 = real(anint(ln2*two32)/two32, dp), ln2_2 = real(ln2 - ln2_1, dp)
  real(dp), parameter :: half_pi_1 = real(anint(half_pi*two32)/two32, dp)
  real(dp), parameter :: half_pi_2 = real(anint((half_pi - half_pi_1)*two32**2)/two32**2, dp)
  real(dp), parameter :: half_pi_3 = real(cos(real(half_pi_1, qp) + half_pi_2), dp)  ! the rest, to beyond 113 bits

  integer :: j_  ! only gives the implied loops their type
  real(dp), parameter :: taylor(0:17) = [(1/gamma(j_ + 1.0_dp), j_=0, 17)]

contains

  !> e = exp(a), as 2^(k/256) exp(r) with |r| <= log(2)/512.
  pure subroutine exp_each(vectorised, n, a, e)
    logical, value :: vectorised
    integer, value :: n
    real(dp), intent(in) :: a(n)
    real(dp), intent(out) :: e(n)

    real(dp), parameter :: max_argument = 700
    ! The bits of 2^(j/256), less what j itself adds when k is shifted into the exponent.
    integer(i8), parameter :: table(0:255) = [(transfer(real(2**(j_/256.0_qp), dp), 1_i8) - shiftl(int(j_, i8), 44), &
                                               j_=0, 255)]
    integer :: i
    integer(i8) :: outside
    real(dp) :: shifted, k, r, power

    if (.not. vectorised) then
      e = exp(a)
      return
    end if
    outside = 0
    do i = 1, n
      outside = ior(outside, bits(max_argument) - bits(abs(a(i))))
      shifted = a(i)*real(256/ln2, dp) + shifter
      k = shifted - shifter
      r = (a(i) - k*(ln2_1/256)) - k*(ln2_2/256)
      power = from_bits(table(iand(bits(shifted), 255_i8)) + shiftl(bits(shifted), 44))
      e(i) = power + power*(r + r**2*((taylor(2) + r*taylor(3)) + r**2*taylor(4)))
    end do
    if (outside >= 0) return
    do i = 1, n
      if (.not. abs(a(i)) <= max_argument) e(i) = exp(a(i))
    end do
  end subroutine exp_each

  !> l = log(a), as k log(2) + 2 atanh(s), where a = 2^k z with z within a factor sqrt(2) of 1, and s = (z - 1)/(z + 1).
  pure subroutine log_each(vectorised, n, a, l)
    logical, value :: vectorised
    integer, value :: n
    real(dp), intent(in) :: a(n)
    real(dp), intent(out) :: l(n)

    real(dp), parameter :: c(10) = [(2.0_dp/(2*j_ + 1), j_=1, 10)], low = 1e-300_dp, high = 1e300_dp
    integer :: i
    integer(i8) :: outside, biased
    real(dp) :: k, d, s, u, series

    if (.not. vectorised) then
      l = log(a)
      return
    end if
    outside = 0
    do i = 1, n
      outside = ior(ior(outside, bits(a(i))), ior(bits(abs(a(i))) - bits(low), bits(high) - bits(abs(a(i)))))
      biased = shiftr(bits(abs(a(i))/2) + (bits(2.0_dp) - bits(sqrt(0.5_dp))), 52)  ! k + 1023
      k = from_bits(bits(shifter) + biased) - (shifter + 1023)
      d = from_bits(bits(abs(a(i))) - shiftl(biased - 1023, 52)) - 1
      s = d/(2 + d)
      u = s**2
      series = u*((pair(c(1:2), u) + u**2*pair(c(3:4), u)) &
                  + u**4*((pair(c(5:6), u) + u**2*pair(c(7:8), u)) + u**4*pair(c(9:10), u)))
      l(i) = k*ln2_1 + (d + (k*ln2_2 - s*(d - series)))  ! 2 s = d - s d
    end do
    if (outside >= 0) return
    do i = 1, n
      if (.not. (low <= a(i) .and. a(i) <= high)) l(i) = log(a(i))
    end do
  end subroutine log_each

  !> e = a^p for a >= 0 and p > 0. The error grows to |log e| units of rounding.
  pure subroutine power_each(vectorised, n, a, p, e)
    logical, value :: vectorised
    integer, value :: n
    real(dp), intent(in) :: a(n), p(n)
    real(dp), intent(out) :: e(n)

    real(dp) :: l(n)

    if (.not. vectorised) then
      e = a**p
      return
    end if
    call log_each(.true., n, a, l)
    l = p*l
    call exp_each(.true., n, l, e)
  end subroutine power_each

  !> s = sin(a) and c = cos(a), from those of r = a - k pi/2, with |r| <= pi/4.
  pure subroutine sincos_each(vectorised, n, a, s, c)
    logical, value :: vectorised
    integer, value :: n
    real(dp), intent(in) :: a(n)
    real(dp), intent(out) :: s(n), c(n)

    real(dp), parameter :: max_argument = 1e5_dp
    integer :: i
    integer(i8) :: outside, quadrant, sine, cosine, swap
    real(dp) :: shifted, k, r, u

    if (.not. vectorised) then
      s = sin(a)
      c = cos(a)
      return
    end if
    outside = 0
    do i = 1, n
      outside = ior(outside, bits(max_argument) - bits(abs(a(i))))
      shifted = a(i)*real(1/half_pi, dp) + shifter
      k = shifted - shifter
      r = ((a(i) - k*half_pi_1) - k*half_pi_2) - k*half_pi_3
      u = -r**2
      sine = bits(r + r*u*series8(taylor(3:17:2), u))
      cosine = bits(1 + u*series8(taylor(2:16:2), u))
      quadrant = iand(bits(shifted), 3_i8)
      swap = iand(ieor(sine, cosine), -iand(quadrant, 1_i8))  ! odd quadrants exchange the two
      s(i) = from_bits(ieor(ieor(sine, swap), shiftl(iand(quadrant, 2_i8), 62)))
      c(i) = from_bits(ieor(ieor(cosine, swap), shiftl(iand(quadrant + 1, 2_i8), 62)))
    end do
    if (outside >= 0) return
    do i = 1, n
      if (abs(a(i)) <= max_argument) cycle
      s(i) = sin(a(i))
      c(i) = cos(a(i))
    end do
  end subroutine sincos_each

  !> The polynomial with eight coefficients c, from u^0, in an order that keeps the chains of operations short.
  pure real(dp) function series8(c, u)
    real(dp), intent(in) :: c(0:), u
    series8 = (pair(c(0:1), u) + u**2*pair(c(2:3), u)) + u**4*(pair(c(4:5), u) + u**2*pair(c(6:7), u))
  end function series8

  pure real(dp) function pair(c, u)
    real(dp), intent(in) :: c(0:), u
    pair = c(0) + u*c(1)
  end function pair

  !> Non-negative numbers are ordered as their bits are, with NaN the largest. So the sign of a difference of bits
  !> tests a range, and one `ior` gathers the tests of a whole loop.
  pure integer(i8) function bits(a)
    real(dp), intent(in) :: a
    bits = transfer(a, bits)
  end function bits

  pure real(dp) function from_bits(pattern)
    integer(i8), intent(in) :: pattern
    from_bits = transfer(pattern, from_bits)
  end function from_bits

end module lvtest_elementary
