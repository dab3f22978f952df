!> Transformer (report 2.17): the reflection of a three-stage transmission line at 11 frequencies.
!>
!> Stage m has length x_(2m-1) and impedance z_m = x_(2m). With c_m + j s_m = exp(j theta x_(2m-1)), voltage and
!> current follow from v_4 = 1, w_4 = 10 by
!>
!>     v_m = c_m v_(m+1) + j (s_m/z_m) w_(m+1),    w_m = c_m w_(m+1) + j (s_m z_m) v_(m+1),
!>
!> and f = |rho|, with rho = 1 - 2 v_1/(v_1 + w_1).
module lvtest_transformer
  use lvtest_base, only: dp, pi
  use lvtest_elementary, only: sincos_each
  implicit none(type, external)
  private
  public :: transformer, line_t, start_lines, propagate

  !> The line at one frequency.
  type :: line_t
    real(dp) :: theta, z(3), c(3), s(3)
    real(dp) :: diagonal(3), series(3), shunt(3)  !! the coefficients c, s/z and s z of each stage
    complex(dp) :: v(4), w(4)
    complex(dp) :: n(6)                           !! d rho/d x = 2 n/(v_1 + w_1)^2
    complex(dp) :: alpha(3), beta(3)              !! v_1 + w_1 = alpha_m v_m + beta_m w_m
  end type line_t

  complex(dp), parameter :: j = (0.0_dp, 1.0_dp)

contains

  pure subroutine transformer(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(6)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k
    complex(dp) :: inverse, gain, lead
    type(line_t) :: lines(first:last)

    call start_lines(legacy_rounding, x, first, last, lines)
    call propagate(lines)
    do k = first, last
      f(k) = sqrt(norm(lines(k)%w(1) - lines(k)%v(1))/norm(lines(k)%w(1) + lines(k)%v(1)))
    end do
    if (.not. present(g)) return
    call sensitivities(lines)
    do k = first, last
      call factors(lines(k), inverse, gain, lead)
      g(:, k) = real(lead*lines(k)%n, dp)/f(k)
      if (present(h)) call line_hessian(lines(k), f(k), g(:, k), h(:, :, k))
    end do
  end subroutine transformer

  !> The stages at the frequencies first..last.
  pure subroutine start_lines(legacy_rounding, x, first, last, lines)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(6)
    integer, intent(in) :: first, last
    type(line_t), intent(out) :: lines(first:last)

    real(dp), parameter :: theta(11) = pi/2*([50, 60, 70, 77, 90, 100, 110, 123, 130, 140, 150]/100.0_dp)
    integer :: k
    real(dp), dimension(3, first:last) :: angle, s, c

    do k = first, last
      angle(:, k) = theta(k)*x(1::2)
    end do
    call sincos_each(.not. legacy_rounding, size(angle, 1)*size(angle, 2), angle, s, c)
    do k = first, last
      lines(k)%theta = theta(k)
      lines(k)%z = x(2::2)
      lines(k)%c = c(:, k)
      lines(k)%s = s(:, k)
      lines(k)%diagonal = c(:, k)
      lines(k)%series = s(:, k)/x(2::2)
      lines(k)%shunt = s(:, k)*x(2::2)
    end do
  end subroutine start_lines

  !> v and w, from the load back to the source.
  elemental subroutine propagate(line)
    type(line_t), intent(inout) :: line

    integer :: m

    line%v(4) = 1
    line%w(4) = 10
    do m = 3, 1, -1
      line%v(m) = mix(line%diagonal(m), line%v(m + 1), line%series(m), line%w(m + 1))
      line%w(m) = mix(line%diagonal(m), line%w(m + 1), line%shunt(m), line%v(m + 1))
    end do
  end subroutine propagate

  !> n, alpha and beta.
  elemental subroutine sensitivities(line)
    type(line_t), intent(inout) :: line

    integer :: m

    associate (v => line%v, w => line%w, z => line%z)
      do m = 1, 3
        line%n(2*m - 1) = j*line%theta*(z(m)*v(m + 1)**2 - w(m + 1)**2*(1/z(m)))
        line%n(2*m) = (w(m)*v(m) - w(m + 1)*v(m + 1))*(1/z(m))
      end do
    end associate
    line%alpha(1) = 1
    line%beta(1) = 1
    do m = 1, 2
      line%alpha(m + 1) = mix(line%diagonal(m), line%alpha(m), line%shunt(m), line%beta(m))
      line%beta(m + 1) = mix(line%diagonal(m), line%beta(m), line%series(m), line%alpha(m))
    end do
  end subroutine sensitivities

  !> inverse = 1/(v_1 + w_1), gain = 2 inverse^2 and lead = conjg(rho) gain.
  pure subroutine factors(line, inverse, gain, lead)
    type(line_t), intent(in) :: line
    complex(dp), intent(out) :: inverse, gain, lead

    inverse = conjg(line%w(1) + line%v(1))*(1/norm(line%w(1) + line%v(1)))
    gain = 2*inverse**2
    lead = conjg((line%w(1) - line%v(1))*inverse)*gain
  end subroutine factors

  !> The Hessian at one frequency, from the line with its sensitivities, the value and the gradient.
  pure subroutine line_hessian(line, f, g, h)
    type(line_t), intent(in) :: line
    real(dp), intent(in) :: f, g(6)
    real(dp), intent(inout) :: h(6, 6)

    integer :: m, p, q
    complex(dp) :: inverse, gain, lead, e(6), t(6, 6)

    call factors(line, inverse, gain, lead)
    associate (v => line%v, w => line%w, z => line%z, s => line%s, n => line%n, a => line%alpha, b => line%beta)
      t = 0  ! t(p, q) = d n_q/d x_p for p <= q, and e = d(v_1 + w_1)/d x
      do m = 1, 3
        e(2*m - 1) = j*line%theta*(a(m)*w(m)/z(m) + b(m)*z(m)*v(m))
        e(2*m) = j*s(m)*(b(m)*v(m + 1) - a(m)*w(m + 1)/z(m)**2)
        t(2*m - 1, 2*m) = j*line%theta*(v(m)**2 + w(m)**2/z(m)**2)
        t(2*m, 2*m) = (j*s(m)*(v(m)*v(m + 1) - w(m)*w(m + 1)/z(m)**2) - n(2*m))/z(m)
      end do
      do q = 1, 6
        do p = 1, q
          h(p, q) = (real(lead*(t(p, q) - 2*n(q)*e(p)*inverse) + norm(gain)*n(q)*conjg(n(p)), dp) - g(p)*g(q))/f
        end do
      end do
    end associate
  end subroutine line_hessian

  !> a u + j b v.
  pure complex(dp) function mix(a, u, b, v)
    real(dp), intent(in) :: a, b
    complex(dp), intent(in) :: u, v
    mix = cmplx(a*u%re - b*v%im, a*u%im + b*v%re, dp)
  end function mix

  !> |u|^2.
  pure real(dp) function norm(u)
    complex(dp), intent(in) :: u
    norm = u%re**2 + u%im**2
  end function norm

end module lvtest_transformer
