!> Transformer as the original computes it, with each stage's coefficients rounded to binary32.
!>
!> The derivative formulas are identities only without that rounding, so the original's own choice among them matters.
module lvtest_rounded_transformer
  use lvtest_base, only: dp, to_binary32
  use lvtest_transformer, only: line_t, start_lines, propagate, sensitivities, advance, line_hessian
  implicit none(type, external)
  private
  public :: rounded_transformer

contains

  pure subroutine rounded_transformer(x, first, last, f, g, h)
    real(dp), intent(in) :: x(6)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k
    complex(dp) :: total, rho, lead, by_length(3), by_impedance(3)
    type(line_t) :: lines(1)

    do k = first, last
      call start_lines(.false., x, k, k, lines)
      associate (line => lines(1), v => lines(1)%v, w => lines(1)%w)
        line%diagonal = to_binary32(line%diagonal)
        line%series = to_binary32(line%series)
        line%shunt = to_binary32(line%shunt)
        call propagate(line)
        total = v(1) + w(1)
        rho = 1 - 2*v(1)/total
        f(k) = abs(rho)
        if (.not. present(g)) cycle
        lead = 2/total*conjg(rho)
        by_length = line%theta*(w(:3)*v(2:) - w(2:)*v(:3))
        by_impedance = w(:3)*v(:3) - w(2:)*v(2:)
        g(1::2, k) = real(lead*(by_length/(total*line%s)), dp)/f(k)
        g(2::2, k) = real(lead*(by_impedance/(total*line%z)), dp)/f(k)
        if (.not. present(h)) cycle
        call sensitivities(line)
        line%n(1::2) = by_length/line%s
        call advance(line, 2, line%c(2), line%s(2)/line%z(2), line%s(2)*line%z(2))
        call line_hessian(line, f(k), g(:, k), h(:, :, k))
      end associate
    end do
  end subroutine rounded_transformer

end module lvtest_rounded_transformer
