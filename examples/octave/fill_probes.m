function fill_probes(objective, source, target)
  % Evaluates objective(x) at each point of the probes in `source`, and writes the table for `lvtest compare`.
  in = fopen(source);
  out = fopen(target, 'w');
  fprintf(out, '%s,f\n', fgetl(in));
  line = fgetl(in);
  while ischar(line)
    cells = strsplit(line, ',');
    x = sscanf(cells{end}, '%f');
    fprintf(out, '%s,%s\n', line, sprintf('%.17g ', objective(x)));
    line = fgetl(in);
  end
  fclose(in);
  fclose(out);
end
