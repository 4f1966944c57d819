# The four structural systems that Paipa (2017) compared for one building. See docs/alternatives.md.
fewall_study: 1
title: Four structural systems for one building
command: demand
case:
  - ../buildings/paipa_1.yaml
  - ../buildings/paipa_2.yaml
  - ../buildings/paipa_3.yaml
  - ../buildings/paipa_4.yaml
