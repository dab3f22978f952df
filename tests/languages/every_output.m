% See tests/handles/every_output.py.
cases = textscan(fopen('cases.txt'), '%s %f %f');
[ids, sizes, counts] = cases{:};
points = fopen('points.bin');
output = fopen('output.bin', 'w');
put = @(entries) fwrite(output, permute(entries, ndims(entries):-1:1), 'double');
for k = 1:numel(ids)
  p = lvtest_get(ids{k}, sizes(k));
  assert(size(p.linear.A), [numel(p.linear.lb), p.n]);
  published = p.f_published;
  published(isnan(published)) = -1e9;
  put([p.n, p.m, p.absolute, numel(p.linear.lb), p.convex, p.f_opt, published]);
  cellfun(put, {p.x0, p.bounds.lb, p.bounds.ub});
  cellfun(put, {p.linear.A, p.linear.lb, p.linear.ub});
  for i = 1:counts(k)
    x = fread(points, p.n, 'double');
    put(p.value(x));
    [f, g] = p.value_and_subgradient(x.');
    cellfun(put, {f, g, p.subgradient(x)});
    cellfun(put, {p.partials(x), p.jacobian(x)});
    if strncmp(p.id, 'dc', 2)
      cellfun(put, {p.components(x), p.component_subgradients(x)});
    end
  end
  if p.n <= 50
    put(p.hessian(x));
    put(p.hessians(x));
  end
end
fclose(output);

names = fopen('names.txt', 'w');
for p = lvtest_problems()
  fprintf(names, '%s %s\n', p{1}.id, p{1}.name);
end
fclose(names);
