# What a Julia programmer expects of the binding within one session. test_julia.py runs this, with several threads.
using Test

@testset "opening" begin
    p = lvtest_get("polak6")
    @test (p.id, p.edition, p.n, p.m) == ("test06/6", "corrected", 4, 4)
    @test lvtest_get("hmm/3", n=7).n == lvtest_get("hmm/3", Int8(7)).n == 7
    @test lvtest_get("polak6", edition="original").edition == "original"
    @test lvtest_get("hmm/3", edition="original").edition == "corrected"  # it has no other, as in Python
    @test length(lvtest_problems()) == 96
    @test [q.id for q in lvtest_problems("test22", "test19")] == ["test22/" .* string.(1:15); "test19/" .* string.(1:25)]
    @test all(q -> q.edition == "toms811", lvtest_problems("test06", edition=:toms811))
    @test begin_run(p) === begin_run(p, "BFGS") === nothing
end

@testset "a problem is a value" begin
    p = lvtest_get("3.23", 30)
    others = [lvtest_get("3.24", 30), lvtest_get("3.23", 50), lvtest_get("3.23", 30, edition="original")]
    @test p == lvtest_get("test19/23", n=30) == deepcopy(p)
    @test hash(p) == hash(lvtest_get("test19/23", n=30))
    @test p ∉ others
    @test length(Set([p; lvtest_get("3.23", 30); others])) == 4
    @test deepcopy(p)(p.x0) == p(p.x0)
    @test value.(p, [p.x0, 1:30]) == p.([p.x0, 1:30]) == [p(p.x0), p(1:30)]
    @test all(q -> eval(Meta.parse(repr(q))) == q, others)
    @test "$p" == repr(p)
    @test occursin(r"^test19/23 .*n = 30.*corrected$", repr("text/plain", p))
end

# Scratch space is on the stack up to 64 numbers, and on the heap beyond.
@testset "any vector of reals, n = $n" for n in (2, 63, 64, 65, 1000)
    p = lvtest_get("hmm/3", n)
    x = collect(1.0:n)
    f, g = value_and_subgradient(p, x)
    points = (x, 1:n, Float32.(x), big.(x), view([0; x], 2:n+1), view([x'; -x'], 1, :), view(reverse(x), n:-1:1))
    for point in points
        @test (p(point), subgradient(p, point), hessian(p, point)) == (f, g, hessian(p, x))
    end
    for point in (x, 1:n), output in (zeros(n), view(zeros(n, 2), :, 2), view(zeros(2, n), 2, :), zeros(BigFloat, n))
        @test subgradient!(output, p, point) === output
        @test output == g
        output .= 0
        @test value_and_subgradient!(output, p, point) == f
        @test output == g
        @test count(!iszero, parent(output)) == count(!iszero, g)
    end
end

@noinline function solver(g, p, x)
    g[1] = value(p, x) + value_and_subgradient!(g, p, x) + first(subgradient!(g, p, x))
    return nothing
end

allocated_bytes(g, p, x) = @allocated solver(g, p, x)

@testset "no allocation, n = $n" for n in (2, 1000)
    p = lvtest_get("hmm/3", n)
    for (g, x) in ((zeros(n), p.x0), (view(zeros(2, n), 1, :), 1:n))
        allocated_bytes(g, p, x)  # compiles
        @test allocated_bytes(g, p, x) == 0
    end
end

@testset "bad input" begin
    p = lvtest_get("polak6")
    x = [1.0, 2, 3, 4]
    for f in (value, subgradient, value_and_subgradient, hessian, partials, jacobian, hessians)
        for wrong in (Float64[], zeros(5), 1:10^9)
            @test_throws DimensionMismatch f(p, wrong)
        end
    end
    for f! in (subgradient!, value_and_subgradient!)
        @test_throws "g has 3 entries, but n is 4" f!(zeros(3), p, x)
        @test_throws "x has 3 entries, but n is 4" f!(zeros(4), p, zeros(3))
        @test_throws "share memory" f!(x, p, x)
        @test_throws "share memory" f!(view(x, 4:-1:1), p, x)
        @test_throws MethodError f!(zeros(Int, 4), p, x)
        columns = [x zero(x)]
        f!(view(columns, :, 2), p, view(columns, :, 1))
        @test columns == [x subgradient(p, x)]
    end
    @test x == 1:4
    @test isnan(p(fill(NaN, 4)))
    large = lvtest_get("hmm/3", 10^6)
    @test_throws "too large for memory" hessian(large, large.x0)
    @test_throws "too large for memory" hessians(large, large.x0)
    @test_throws "edition" lvtest_get("polak6", edition="newest")
    @test_throws "test20" lvtest_problems("test19", "test20")
    @test_throws ArgumentError lvtest_get("polak6\0")
    @test_throws ArgumentError lvtest_get("é"^1000)
    @test_throws ArgumentError lvtest_get("hmm/3", n=-1)
    close(p)
    @test_throws "closed" p(x)
    @test_throws "closed" subgradient!(zeros(4), p, x)
    @test_throws "closed" begin_run(p)
end

@testset "threads share a problem, and each has its own errors" begin
    p = lvtest_get("hmm/3", 50)
    points = [sin.(k .* (1:50)) for k in 1:2000]
    function answer(k)
        g = zeros(50)
        message = try
            p(zeros(50 + k))
        catch error
            error.msg
        end
        return value_and_subgradient!(g, p, points[k]), g, message
    end
    @test Threads.nthreads() > 1
    @test fetch.([Threads.@spawn answer(k) for k in eachindex(points)]) == answer.(eachindex(points))
end
