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

    integer :: k, p, q
    real(dp) :: d(2), r, u(2), block(2, 2)

    do k = first, last
      p = 2*k - 1
      q = 2*mod(k, 3) + 1
      d = x(p:p + 1) - x(q:q + 1)
      r = sqrt(d(1)**2 + d(2)**2)
      f(k) = -r
      if (.not. present(g)) cycle
      u = d/r
      g(p:p + 1, k) = 0 - u  ! unlike -u, no negative zeros
      g(q:q + 1, k) = u
      if (.not. present(h)) cycle
      block(:, 1) = [u(1)**2/r - 1/r, u(1)*u(2)/r]  ! (u u' - I)/r, with two divisions as in the original
      block(:, 2) = [block(2, 1), u(2)**2/r - 1/r]
      h(p:p + 1, p:p + 1, k) = block
      h(q:q + 1, q:q + 1, k) = block
      h(min(p, q):min(p, q) + 1, max(p, q):max(p, q) + 1, k) = 0 - block
    end do
  end subroutine pentagon

  !> Steiner 2 (report 3.18): the weighted length of a network through the points (x_j, x_(j+6)).
  pure subroutine steiner2(x, f, g, h)
    real(dp), intent(in) :: x(12)
    real(dp), intent(out) :: f(1)
    real(dp), intent(inout), optional :: g(12), h(12, 12)

    real(dp), parameter :: to_site(6) = [2, 1, 1, 5, 1, 1], to_next(5) = [1, 1, 2, 3, 2]
    integer :: j
    real(dp) :: near(2), far(2), site(2, 6), link(2, 5), block(2, 2)

    f = 0
    near = x(1::6) - near_end
    far = x(6::6) - far_end
    call add_distance(1.0_dp, near, 1, 0, f(1), g)
    call add_distance(1.0_dp, far, 6, 0, f(1), g)
    do j = 1, 6
      site(:, j) = [x(j), x(j + 6)] - sites(:, j)
      call add_distance(to_site(j), site(:, j), j, 0, f(1), g)
    end do
    do j = 1, 5
      link(:, j) = [x(j) - x(j + 1), x(j + 6) - x(j + 7)]
      call add_distance(to_next(j), link(:, j), j, j + 1, f(1), g)
    end do
    if (.not. present(h)) return
    h(7:, :6) = 0  ! below the diagonal, where the 2 by 2 blocks add too
    h(1::6, 1::6) = scaled_hessian(near)/cubed_length(near)  ! divided here and multiplied below, as in the original
    h(6::6, 6::6) = scaled_hessian(far)/cubed_length(far)
    do j = 1, 6
      h(j::6, j::6) = h(j::6, j::6) + (to_site(j)/cubed_length(site(:, j)))*scaled_hessian(site(:, j))
    end do
    do j = 5, 1, -1  ! backwards, so that the sums round as in the original
      block = (to_next(j)/cubed_length(link(:, j)))*scaled_hessian(link(:, j))
      h(j::6, j::6) = h(j::6, j::6) + block
      h(j + 1::6, j + 1::6) = h(j + 1::6, j + 1::6) + block
      h(j::6, j + 1::6) = 0 - block
      h(j + 1::6, j::6) = 0 - block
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

  !> Adds w |d| to Steiner 2, where d is point p minus point q (minus a fixed point if q is 0).
  pure subroutine add_distance(w, d, p, q, f, g)
    real(dp), intent(in) :: w, d(2)
    integer, intent(in) :: p, q
    real(dp), intent(inout) :: f
    real(dp), intent(inout), optional :: g(6, 2)

    real(dp) :: r

    r = sqrt(d(1)**2 + d(2)**2)
    f = f + w*r
    if (.not. present(g)) return
    g(p, :) = g(p, :) + w*d/r
    if (q > 0) g(q, :) = g(q, :) - w*d/r
  end subroutine add_distance

  !> |d|^3 times the Hessian of |d|.
  pure function scaled_hessian(d)
    real(dp), intent(in) :: d(2)
    real(dp) :: scaled_hessian(2, 2)

    scaled_hessian(:, 1) = [d(2)**2, -d(1)*d(2)]
    scaled_hessian(:, 2) = [-d(1)*d(2), d(1)**2]
  end function scaled_hessian

  pure real(dp) function cubed_length(d)
    real(dp), intent(in) :: d(2)
    cubed_length = (d(1)**2 + d(2)**2)**1.5_dp  ! a power, and not r^3, as in the original
  end function cubed_length

end module lvtest_distances
