!> The problems of Zhou and Tits (1991) that are not simply problems of the report.
!>
!> A number below 200 is that of Hock and Schittkowski, and `minimax` more gives its minimax form. The sizes, starts and
!> linear constraints are in src/lvtest/_core/problems/fsqp.py, which uses the same numbers.
module lvtest_fsqp
  use lvtest_base, only: dp, negate
  use lvtest_colville, only: hs86
  use lvtest_curves, only: oet5
  use lvtest_exponentials, only: polak2, polak3, polak3_weights
  use lvtest_filters, only: mad6
  use lvtest_hock_schittkowski, only: small_programme, hs43, hs110, hs117, hs118
  use lvtest_jets, only: jet_t, variables, store, operator(+), operator(-), operator(*), operator(**)
  use lvtest_penalty, only: terms_t, penalised, every
  use lvtest_planar, only: crescent
  use lvtest_wong, only: wong1, wong2
  implicit none(type, external)
  private
  public :: fsqp_pieces

  integer, parameter, public :: fsqp = 30, fsqp_constraints = 31  ! shared with C and Python
  integer, parameter :: colv = 201, freudenstein = 202, hettich = 203, kiw4 = 204, mad6_free = 205, &
                        mad8_printed = 206, polk1 = 207, polk3 = 208, polk4 = 209
  integer, parameter :: minimax = 1000

contains

  !> The partial functions, or else the nonlinear constraints.
  pure subroutine fsqp_pieces(number, constraints, n, x, first, last, f, g, h)
    integer, intent(in) :: number, n, first, last
    logical, intent(in) :: constraints
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer, parameter :: wong_nonlinear(5) = [2, 3, 4, 5, 8], wong_linear(4) = [1, 6, 7, 9]
    real(dp), parameter :: t(5) = [4, 7, 10, 13, 16]/16.0_dp, root(5) = sqrt(t), inverse(20) = 1/polak3_weights

    select case (number)
    case (43, minimax + 43)
      call from_terms(hs43, 15.0_dp, every, f, g, h, first_constraint=merge(2, 4, number == 43))
    case (86)
      call hs86(x, f(1), g, h)
    case (100)
      call from_terms(wong1, 0.0_dp, every, f, g, h, first_constraint=2)
    case (110)
      call hs110(x, f(1), g, h)
    case (113, minimax + 113)
      call from_terms(wong2, 10.0_dp, [wong_linear, wong_nonlinear], f, g, h, first_constraint=5)
    case (117, minimax + 117, colv)
      call from_terms(hs117, 10.0_dp, every, f, g, h, first_constraint=merge(2, 4, number == 117))
    case (118)
      call hs118(x, f(1), g, h)
    case (hettich)
      call oet5(t(first:), root(first:), x, first, last, f, g, h)
      call negate(n, last - first + 1, f, g, h)
    case (kiw4)
      call crescent(x, first, last, f, g, h)
    case (mad6_free)
      call mad6_with_fixed_end(x, first, last, f, g, h)
    case (mad8_printed)
      call madsen8(n, x, first, last, f, g, h)
    case (polk1)
      call polak2([1e-3_dp, 1.0_dp], -1.0_dp, n, x, first, last, f, g, h)
    case (polk3)
      call polak3(.false., inverse, x, first, last, f, g, h)
    case default
      call by_jets(number, constraints, n, x, first, last, f, g, h)
    end select

  contains

    !> The terms listed from position `first_constraint` on are the constraints.
    !> Those before it make the partial functions.
    pure subroutine from_terms(terms, weight, list, f, g, h, first_constraint)
      procedure(terms_t) :: terms
      real(dp), intent(in) :: weight
      integer, intent(in) :: first_constraint, list(first_constraint + last - 1)
      real(dp), intent(out) :: f(first:last)
      real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

      if (constraints) then
        call terms(n, x, last - first + 1, list(first_constraint + first - 1:), f, g, h)
      else
        call penalised(terms, weight, list, n, x, first, last, f, g, h)
      end if
    end subroutine from_terms

  end subroutine fsqp_pieces

  pure subroutine by_jets(number, constraints, n, values, first, last, f, g, h)
    integer, intent(in) :: number, n, first, last
    logical, intent(in) :: constraints
    real(dp), intent(in) :: values(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    type(jet_t) :: x(6), t(7)

    x = variables(values)
    select case (number)
    case (freudenstein)
      t(1) = x(1) - ((x(2) - 5)*x(2) + 2)*x(2) - 13
      t(2) = x(1) + ((x(2) + 1)*x(2) - 14)*x(2) - 29
    case (polk4)
      t(1) = 2*x(1)**2 + 2*x(2)**2 - x(1) - 1
      t(2) = 0.01_dp*(x(1)**2 + x(2)**2 - 1)
      t(3) = 1e5_dp*((x(1) - 2)**2 - 1) + x(2)**2
    case default
      call small_programme(mod(number, minimax), x, t)
      if (number == minimax + 84 .and. .not. constraints) t(2:3) = t(1) + 20*t(6:7)
    end select
    call store(last - first + 1, t(first + merge(1, 0, constraints):), n, f, g, h)
  end subroutine by_jets

  !> MAD6 with x7 = 3.5 as a constant.
  pure subroutine mad6_with_fixed_end(x, first, last, f, g, h)
    real(dp), intent(in) :: x(6)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    real(dp) :: g7(7, first:last), h7(7, 7, first:last)

    if (.not. present(g)) then
      call mad6(.false., [x, 3.5_dp], first, last, f)
      return
    end if
    h7 = 0
    call mad6(.false., [x, 3.5_dp], first, last, f, g7, h7)
    g = g7(:6, :)
    if (present(h)) h = h7(:6, :6, :)
  end subroutine mad6_with_fixed_end

  !> MAD8 as Luksan (1985) and the guide have it: c x_i^2 - 1 + the sum of the other variables, where i = k/2 + 1, and
  !> c = 2 for odd k > 1, and else 1. It does not share the report's kernel, which carries the original's
  !> rounding: many pieces tie, and with that the published iteration counts are not met.
  pure subroutine madsen8(n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: i, k
    real(dp) :: c, total

    total = sum(x)
    if (present(g)) g = 1
    do k = first, last
      i = k/2 + 1
      c = merge(1, 1 + mod(k, 2), k == 1)
      f(k) = c*x(i)**2 - 1 + (total - x(i))
      if (present(g)) g(i, k) = 2*c*x(i)
      if (present(h)) h(i, i, k) = 2*c
    end do
  end subroutine madsen8

end module lvtest_fsqp
