"""A file to fill in. Its numbers are made up, and it says so."""

TEMPLATE = """\
Made-up numbers. Replace them with your own and leave a cell empty where there was no report.
date,region,new_cases,cumulative_deaths,currently_in_hospital
2020-03-01,Example town,10,0,1
2020-03-02,Example town,20,0,2
2020-03-03,Example town,30,1,4
2020-03-04,Example town,,1,6
2020-03-05,Example town,50,2,8
2020-03-06,Example town,40,3,7
2020-03-07,Example town,30,4,5
"""
