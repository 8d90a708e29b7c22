# A food bank shares a month's stock among five agencies, which order once a week. The stock covers about 70% of
# what they need, and an agency does not order every kind of food every week.
# Every name and number here is made up. Copy this file and put in your own.
version: 1
name: food-bank
description: Five agencies order three kinds of food for four weeks (made-up numbers)
agents: [City pantry, Rural pantry, Soup kitchen, School program, Night shelter]
resources: [produce, protein, dry goods]
rounds: 4
budget: { produce: 2900, protein: 1500, dry goods: 3400 } # kilograms
valuations: # what a kilogram is worth to each agency; it varies by a fifth from month to month
  uniform: [0.8, 1.2]
  scale:
    - [1.5, 2.5, 1.0]
    - [0.8, 2.0, 1.5] # little cold storage
    - [2.0, 3.0, 0.8]
    - [2.5, 1.5, 1.0]
    - [1.0, 3.0, 1.0]
demands: # a usual week's order, in kilograms; it varies by half
  uniform: [0.5, 1.5]
  probability: 0.8
  scale:
    - [550, 250, 700]
    - [120, 80, 400]
    - [350, 200, 150]
    - [200, 60, 180]
    - [80, 80, 90]
mechanisms: [sama:pf, reserve:pf, independent:pf, even:max-min]
episodes: 100
seed: 1
