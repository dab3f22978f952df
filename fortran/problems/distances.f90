!> Problems made of distances between points in the plane. Derivatives are NaN where two points coincide.
module lvtest_distances
  use lvtest_base, only: dp
  implicit none(type, external)
  private
  public :: pentagon, steiner2, steiner2_start

  ! Steiner 2 joins its six free points to these, and its first and last to the two ends.
  real(dp), parameter :: sites(2, 6) = reshape([0, 20, 20, 30, 30, -10, 40, -5, 50, 20, 60, 20], [2, 6])/10.0_dp
  real(dp), parameter :: near_end(2) = 0, far_end(2) = [5.5_dp, -1.0_dp]

contains

  !> PENTAGON (report 4.5): minus the distance from point k to the next of three, each a pair of variables.
  pure subroutine pentagon(x, first, last, f, g, h)
    real(dp), intent(in) :: x(6)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k, p(2), q(2)

    f = 0
    do k = first, last
      p = 2*k - [1, 0]
      q = 2*mod(k, 3) + [1, 2]
      call add_distance(-1.0_dp, x(p) - x(q), p, q, 6, first, last, k, f, g, h)
    end do
  end subroutine pentagon

  !> Steiner 2 (report 3.18): the weighted length of a network through the points (x_j, x_(j+6)).
  pure subroutine steiner2(x, f, g, h)
    real(dp), intent(in) :: x(12)
    real(dp), intent(out) :: f(1)
    real(dp), intent(inout), optional :: g(12), h(12, 12)

    real(dp), parameter :: to_site(6) = [2, 1, 1, 5, 1, 1], to_next(5) = [1, 1, 2, 3, 2]
    integer, parameter :: fixed(2) = 0
    integer :: j, p(2)

    f = 0
    call add_distance(1.0_dp, x([1, 7]) - near_end, [1, 7], fixed, 12, 1, 1, 1, f, g, h)
    call add_distance(1.0_dp, x([6, 12]) - far_end, [6, 12], fixed, 12, 1, 1, 1, f, g, h)
    do j = 1, 6
      p = [j, j + 6]
      call add_distance(to_site(j), x(p) - sites(:, j), p, fixed, 12, 1, 1, 1, f, g, h)
    end do
    do j = 1, 5
      p = [j, j + 6]
      call add_distance(to_next(j), x(p) - x(p + 1), p, p + 1, 12, 1, 1, 1, f, g, h)
    end do
  end subroutine steiner2

  !> Each point starts at the centroid of the point before it, its own site and the next.
  pure function steiner2_start() result(x)
    real(dp) :: x(12)

    real(dp), parameter :: route(2, 7) = reshape([sites, far_end], [2, 7])
    integer :: j
    real(dp) :: point(2)

    point = near_end
    do j = 1, 6
      point = (point + route(:, j) + route(:, j + 1))/3
      x([j, j + 6]) = point
    end do
  end function steiner2_start

  !> Adds w |d| to function k, where d is the point in the variables p minus that in q (fixed if q is 0).
  pure subroutine add_distance(w, d, p, q, n, first, last, k, f, g, h)
    real(dp), intent(in) :: w, d(2)
    integer, intent(in) :: p(2), q(2), n, first, last, k
    real(dp), intent(inout) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    real(dp) :: r, bend(2, 2)

    r = sqrt(d(1)**2 + d(2)**2)
    f(k) = f(k) + w*r
    if (.not. present(g)) return
    g(p, k) = g(p, k) + w*d/r
    if (q(1) > 0) g(q, k) = g(q, k) - w*d/r
    if (.not. present(h)) return
    bend(:, 1) = w*d(2)*[d(2), -d(1)]/r**3
    bend(:, 2) = w*d(1)*[-d(2), d(1)]/r**3
    h(p, p, k) = h(p, p, k) + bend
    if (q(1) == 0) return
    h(q, q, k) = h(q, q, k) + bend
    h(p, q, k) = h(p, q, k) - bend
    h(q, p, k) = h(q, p, k) - bend
  end subroutine add_distance

end module lvtest_distances
