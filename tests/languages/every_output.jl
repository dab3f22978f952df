# See tests/handles/every_output.py.
points = open("points.bin")
open("output.bin", "w") do output
    put(arrays...) = foreach(each -> write(output, collect(Float64, transpose(each))), arrays)
    for (id, n, count) in split.(eachline("cases.txt"))
        p = lvtest_get(id, parse(Int, n))
        put([p.n, p.m, p.absolute, size(p.linear.A, 1)], p.x0, p.bounds..., p.linear...)
        for _ in 1:parse(Int, count)
            x = read!(points, zeros(p.n))
            put(p(x), value_and_subgradient(p, x)..., subgradient(p, view(x, :)))
            put(partials(p, x), jacobian(p, x))
            startswith(id, "dc") && put(components(p, x), component_subgradients(p, x))
        end
    end
end
