function F = polak3(x)
  % Problem 2.23, typed from the printed report. It is wrong: docs/own-copy.md finds and mends the misprint.
  j = (0:10)';
  f = zeros(10, 1);
  for i = 1:10
    f(i) = sum(exp((x - sin(i - 1 + 2*j)).^2) ./ (i + j));
  end
  F = max(f);
end
