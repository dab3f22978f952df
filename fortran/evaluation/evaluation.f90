!> F, its active piece, and the pieces themselves, for any problem in any edition.
module lvtest_evaluation
  use lvtest_base, only: dp, nan, max_run, is_nan, side, negate, largest, first_largest
  use lvtest_editions, only: legacy_pieces
  use lvtest_problem, only: problem_t, corrected, label
  use lvtest_registry, only: exact_pieces
  implicit none(type, external)
  private
  public :: pieces, upper_pieces, objective, active_piece, upper_active_piece, orient

contains

  !> The pieces first..last, at most max_run of them. h is present only with g, and has both triangles set.
  pure subroutine pieces(p, x, first, last, f, g, h)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(out), optional :: g(p%n, first:last), h(p%n, p%n, first:last)

    call upper_pieces(p, x, first, last, f, g, h)
    if (present(h)) call mirror(p%n, last - first + 1, h)
  end subroutine pieces

  pure subroutine mirror(n, m, h)
    integer, intent(in) :: n, m
    real(dp), intent(inout) :: h(n, n, m)

    integer :: i, j, k

    do k = 1, m
      do j = 1, n
        do i = j + 1, n
          h(i, j, k) = h(j, i, k)
        end do
      end do
    end do
  end subroutine mirror

  !> The same, with only the upper triangle of h.
  pure subroutine upper_pieces(p, x, first, last, f, g, h)
    type(problem_t), intent(in) :: p
    integer, intent(in) :: first, last
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(out), optional :: g(p%n, first:last), h(p%n, p%n, first:last)

    if (present(g)) g = 0
    if (present(h)) h = 0
    if (p%edition == corrected) then
      call exact_pieces(p, x, first, last, f, g, h)
    else
      call legacy_pieces(label(p), p, x, first, last, f, g, h)
    end if
  end subroutine upper_pieces

  !> f = F(x), and k the first piece that attains it.
  pure subroutine objective(p, x, f, k)
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f
    integer, intent(out), optional :: k

    integer :: first, length
    real(dp) :: run(max_run), top

    first = 1
    do while (first <= p%m)
      length = min(max_run, p%m - first + 1)
      call upper_pieces(p, x, first, first + length - 1, run)
      top = largest(length, run, p%absolute == 1)
      if (first == 1) f = top
      if (first == 1 .or. .not. top <= f) then
        f = top
        if (present(k)) k = first - 1 + first_largest(length, run, p%absolute == 1)
        if (first + length > p%m) return
        if (is_nan(top)) return
      end if
      first = first + length
    end do
  end subroutine objective

  !> F with the gradient and Hessian of its active piece. Where F is NaN, so are they.
  pure subroutine active_piece(p, x, f, g, h)
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f, g(p%n)
    real(dp), intent(out), optional :: h(p%n, p%n)

    call upper_active_piece(p, x, f, g, h)
    if (present(h)) call mirror(p%n, 1, h)
  end subroutine active_piece

  !> The same, with only the upper triangle of h.
  pure subroutine upper_active_piece(p, x, f, g, h)
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n)
    real(dp), intent(out) :: f, g(p%n)
    real(dp), intent(out), optional :: h(p%n, p%n)

    integer :: k
    real(dp) :: piece(1)

    k = 1
    if (p%m > 1) call objective(p, x, f, k)
    call upper_pieces(p, x, k, k, piece, g, h)
    if (p%m == 1) f = largest(1, piece, p%absolute == 1)
    call orient(p, f, piece, g, h)
  end subroutine upper_active_piece

  !> Turns the derivatives of the active piece into those of F = f.
  pure subroutine orient(p, f, piece, g, h)
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: f
    real(dp), intent(inout) :: piece(1), g(p%n)
    real(dp), intent(inout), optional :: h(p%n, p%n)

    if (is_nan(f)) then
      g = nan
      if (present(h)) h = nan
    else if (p%absolute == 1 .and. side(piece(1)) < 0) then
      call negate(p%n, 1, piece, g, h)
    end if
  end subroutine orient

end module lvtest_evaluation
