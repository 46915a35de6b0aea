# The words that end in 7 and one more letter, and the empty word.
@NFA-explicit
%Alphabet-auto
%Initial q0 q2
%Final q2
q0 7 q0
q0 é q0
q0 7 q1
q1 7 q2
q1 é q2
