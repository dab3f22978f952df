!> The legacy calls, for a given edition and collection. The entry points and the Python bindings both end here.
module lvtest_routines
  use lvtest_base, only: dp, i8, nan
  use lvtest_editions, only: edition_setup, fit_capacity, na_demanded, stray_bounds
  use lvtest_evaluation, only: upper_pieces, objective, upper_active_piece
  use lvtest_problem, only: problem_t, setup_t, test19, test22, free
  use lvtest_registry, only: report_problem
  use lvtest_startup, only: require_startup
  implicit none(type, external)
  private
  public :: initiate, initiate_constrained, evaluate, pack_upper, value, gradient, hessian

  integer, parameter :: value = 0, gradient = 1, hessian = 2  !! what `evaluate` returns
  integer, parameter :: success = 0, too_small = 1, unknown_problem = 2  !! IERR
  integer, parameter :: unbounded = 0, lower_only = 1, upper_only = 2, two_sided = 3, fixed = 5  !! IX and IC

contains

  !> TIUD06, and TIUD19 if na and iext are absent. n and na are capacities on entry. They are stored only when
  !> they change, because drivers pass constants.
  pure subroutine initiate(edition, collection, next, n, x, fmin, xmax, ierr, na, iext)
    integer, intent(in) :: edition, collection, next
    integer, intent(inout) :: n
    real(dp), intent(inout) :: x(n), fmin, xmax
    integer, intent(out) :: ierr
    integer, intent(inout), optional :: na, iext

    type(problem_t) :: p
    type(setup_t) :: s

    call require_startup()
    p = report_problem(collection, next, edition)
    ierr = unknown_problem
    if (p%n == 0) return
    if (collection == test19 .and. n >= 2) x = 0  ! the whole capacity, even on error, as in the original
    call fit_capacity(p, n)
    ierr = too_small
    if (n < p%n) return
    if (present(na)) then
      if (na < na_demanded(p)) return
      if (na /= p%m) na = p%m
    end if
    ierr = success
    s = edition_setup(p)
    x(:p%n) = s%x(:p%n)
    fmin = s%fmin
    xmax = s%xmax
    if (present(iext)) iext = p%absolute - 1
    if (n /= p%n) n = p%n
  end subroutine initiate

  !> TILD22. What does not apply is left untouched: ix, xl and xu if nb = 0, and the infinite side of a bound or row.
  pure subroutine initiate_constrained(edition, n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, &
                                       next, iext, ierr)
    integer, intent(in) :: edition, next
    ! allow(assumed-size): the caller does not pass the lengths
    integer, intent(inout) :: n, na, nb, nc, ix(*), ic(*), iext
    ! allow(assumed-size)
    real(dp), intent(inout) :: x(*), xl(*), xu(*), cl(*), cu(*), cg(*), fmin, xmax
    integer, intent(out) :: ierr

    integer :: i
    type(problem_t) :: p
    type(setup_t) :: s

    call initiate(edition, test22, next, n, x, fmin, xmax, ierr, na, iext)
    if (ierr /= success) return
    p = report_problem(test22, next, edition)
    s = edition_setup(p)
    nb = merge(n, 0, any(s%xl > -free .or. s%xu < free))
    nc = s%nc
    call encode(s%xl(:nb), s%xu(:nb), ix(:nb), xl(:nb), xu(:nb))
    call encode(s%cl(:nc), s%cu(:nc), ic(:nc), cl(:nc), cu(:nc))
    call stray_bounds(p, xl)
    do i = 1, nc
      cg((i - 1)*n + 1:i*n) = s%cg(:n, i)
    end do
  end subroutine initiate_constrained

  !> The report's code for a bound or row, and its finite limits.
  elemental subroutine encode(lower, upper, code, stored_lower, stored_upper)
    real(dp), intent(in) :: lower, upper
    integer, intent(out) :: code
    real(dp), intent(inout) :: stored_lower, stored_upper

    if (lower >= upper) then
      code = fixed
    else if (lower > -free) then
      code = merge(two_sided, lower_only, upper < free)
    else
      code = merge(upper_only, unbounded, upper < free)
    end if
    if (lower > -free) stored_lower = lower
    if (upper < free) stored_upper = upper
  end subroutine encode

  !> The value, gradient or packed Hessian of partial function ka, or of F in TEST19, where ka is 1.
  !> A bad next, ka or n gives NaN.
  pure subroutine evaluate(edition, collection, what, next, n, ka, x, output)
    integer, intent(in) :: edition, collection, what, next, n, ka
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: output(length(what, n))

    type(problem_t) :: p
    real(dp) :: f(1)

    p = report_problem(collection, next, edition)
    if (n < p%n) call fit_capacity(p, n)  ! the test saves a call in the usual case
    if (n /= p%n .or. ka < 1 .or. ka > p%m) then
      output = nan
    else if (what == hessian) then
      call packed_hessian(p, ka, x, output)
    else if (collection == test19) then
      if (what == value) call objective(p, x, output(1))
      if (what == gradient) call upper_active_piece(p, x, f(1), output)
    else
      if (what == value) call upper_pieces(p, x, ka, ka, output)
      if (what == gradient) call upper_pieces(p, x, ka, ka, f, output)
    end if
  end subroutine evaluate

  pure integer(i8) function length(what, n)
    integer, intent(in) :: what, n

    length = 1
    if (what == gradient) length = max(n, 0)
    if (what == hessian) length = max(n, 0)*(n + 1_i8)/2
  end function length

  pure subroutine packed_hessian(p, ka, x, packed)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: ka
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: packed(length(hessian, p%n))

    real(dp) :: f(1), g(p%n), h(p%n, p%n)

    if (p%collection == test19) then
      call upper_active_piece(p, x, f(1), g, h)
    else
      call upper_pieces(p, x, ka, ka, f, g, h)
    end if
    call pack_upper(p%n, h, packed)
  end subroutine packed_hessian

  !> In the order (1,1), (1,2), (2,2), (1,3), ...
  pure subroutine pack_upper(n, h, packed)
    integer, value :: n
    real(dp), intent(in) :: h(n, n)
    real(dp), intent(out) :: packed(n*(n + 1)/2)

    integer :: j

    !GCC$ unroll 20
    do j = 1, n
      packed(j*(j - 1)/2 + 1:j*(j + 1)/2) = h(:j, j)
    end do
  end subroutine pack_upper

end module lvtest_routines
