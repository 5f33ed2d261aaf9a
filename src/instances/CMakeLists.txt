irops_add_module(instances disruption.cpp network.cpp)
