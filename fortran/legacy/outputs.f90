!> One output of a legacy call, or of a handle of TEST19, for routes.c.
module lvtest_outputs
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, largest, first_largest
  use lvtest_editions, only: legacy_pieces
  use lvtest_evaluation, only: orient
  use lvtest_problem, only: problem_t, original, toms811, test19, max_n
  use lvtest_registry, only: report_problem, report_pieces
  use lvtest_routines, only: evaluate, pack_upper, value, gradient, hessian
  use lvtest_test19, only: test19_is_flat
  implicit none(type, external)
  private
  public :: legacy_output, general_output

  integer, parameter :: value_and_gradient = 3  !! in TEST19 alone: the gradient, and then F

contains

  !> The compiler makes one copy for each collection, next, what and is_exact, which stands for edition `corrected`.
  !> Does nothing, and returns 0, unless n is the problem's usual size and ka is one of its partial functions.
  integer(c_int) function legacy_output(id, collection, next, what, is_exact, is_toms811, n, ka, x, output) &
    bind(c, name="lvtest_legacy_output")
    integer(c_int), value :: id, collection, next, what, is_exact, is_toms811, n, ka
    real(dp), intent(in) :: x(*)
    real(dp), intent(out) :: output(*)

    type(problem_t) :: p

    p = report_problem(collection, next, merge(toms811, original, is_toms811 == 1))
    legacy_output = merge(1, 0, n == p%n .and. 1 <= ka .and. ka <= p%m)
    if (legacy_output == 1) call output_of(id, is_exact == 1, collection == test19, what, p, ka, x, output)
  end function legacy_output

  !> The same as `evaluate`, written so that the compiler can specialise it for a constant label id.
  !> `is_objective` asks for F, as TEST19 does, and not for partial function ka.
  pure subroutine output_of(id, is_exact, is_objective, what, p, ka, x, output)
    integer, value :: id, what, ka
    logical, value :: is_exact, is_objective
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: output(*)

    real(dp), parameter :: no_overflow = 1e300_dp  ! below it, a piecewise linear F is not NaN
    real(dp) :: values(max_n), f, piece(1), g(max_n), h(max_n**2)

    if (is_objective .and. what == hessian) then
      if (test19_is_flat(p%number) .and. sum(abs(x)) < no_overflow) then
        output(:p%n*(p%n + 1)/2) = 0
        return
      end if
    end if
    f = 0
    if (is_objective .and. (what == value .or. p%m > 1)) then
      call edition_pieces(id, is_exact, p, x, 1, p%m, values)
      f = largest(p%m, values, p%absolute == 1)
      if (what /= value) ka = first_largest(p%m, values, p%absolute == 1)
    end if
    select case (what)
    case (value)
      output(1) = f
      if (.not. is_objective) call edition_pieces(id, is_exact, p, x, ka, ka, output)
    case (gradient, value_and_gradient)
      output(:p%n) = 0
      call edition_pieces(id, is_exact, p, x, ka, ka, piece, output)
      if (is_objective) call orient(p, merge(f, piece(1), p%m > 1), piece, output)
      if (what == value_and_gradient .and. p%m == 1) f = largest(1, piece, p%absolute == 1)
      if (what == value_and_gradient) output(p%n + 1) = f
    case default
      g(:p%n) = 0
      call zero_upper(p%n, h)
      call edition_pieces(id, is_exact, p, x, ka, ka, piece, g, h)
      if (is_objective) call orient(p, merge(f, piece(1), p%m > 1), piece, g, h)
      call pack_upper(p%n, h, output)
    end select
  end subroutine output_of

  pure subroutine edition_pieces(id, is_exact, p, x, first, last, f, g, h)
    integer, value :: id
    logical, value :: is_exact
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(p%n, first:last), h(p%n, p%n, first:last)

    if (is_exact) then
      call report_pieces(id, .false., p%n, x, first, last, f, g, h)
    else
      call legacy_pieces(id, p, x, first, last, f, g, h)
    end if
  end subroutine edition_pieces

  !> Zeroes the upper triangle by columns, so that with n known the compiler drops each zero that the kernel overwrites.
  pure subroutine zero_upper(n, h)
    integer, value :: n
    real(dp), intent(out) :: h(n, n)

    integer :: j

    !GCC$ unroll 20
    do j = 1, n
      h(:j, j) = 0
    end do
  end subroutine zero_upper

  pure subroutine general_output(edition, collection, what, next, n, ka, x, output) &
    bind(c, name="lvtest_general_output")
    integer(c_int), value :: edition, collection, what, next, n, ka
    real(dp), intent(in) :: x(*)
    real(dp), intent(out) :: output(*)

    call evaluate(edition, collection, what, next, n, ka, x, output)
  end subroutine general_output

end module lvtest_outputs
