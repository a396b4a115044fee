% A solve before Octave's first transform leaves Octave's own planner alone.
n = 128;
[et, etp] = circles(0, 1, n);
assert(fbie(et, etp, et, real(et), n, 5, [], 1e-13, 100), imag(et), 1e-12);
assert(fft(ones(1, 100)), [100, zeros(1, 99)], 1e-12);
fftw('dwisdom', fftw('dwisdom'));
